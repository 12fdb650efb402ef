"""robots.txt: crawlers may read the lessons and the empty forms."""

from flask import Blueprint, Response

blueprint = Blueprint("robots", __name__)

# What stores something, is someone's own, or has no end of addresses. The longest match decides.
_RULES = """\
User-agent: *
Allow: /practice/skills
Allow: /static/
Disallow: /*?
Disallow: /account
Disallow: /classes
Disallow: /drills/
Disallow: /join
Disallow: /practice
Disallow: /progress
Disallow: /sittings
Disallow: /worksheets
"""


@blueprint.get("/robots.txt")
def rules() -> Response:
    return Response(_RULES, mimetype="text/plain", headers={"Cache-Control": "max-age=86400"})
