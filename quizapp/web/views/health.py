"""For a load balancer or a monitor."""

from flask import Blueprint, Response

from quizapp.services.common import throttle
from quizapp.services.common.health import check_store
from quizapp.web.context import database
from quizapp.web.jobs import every

blueprint = Blueprint("health", __name__)
every(blueprint, 3600, throttle.forget_lapsed)


@blueprint.get("/healthz")
def healthz() -> Response:
    check_store(database())
    return Response("ok\n", mimetype="text/plain")
