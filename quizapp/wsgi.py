"""The site for any WSGI server, as in `gunicorn quizapp.wsgi:app`. Its settings come from the environment."""

from contextlib import ExitStack

from quizapp.store.in_use import folder_in_use
from quizapp.web.app import create_app
from quizapp.web.context import site
from quizapp.web.first_teacher import first_teacher_notice
from quizapp.web.jobs import start_jobs_with_first_request
from quizapp.web.settings import Settings

_settings = Settings.from_environment()
# Never closed: a restore is refused for as long as this process lives.
_held = ExitStack()
_held.enter_context(folder_in_use(_settings.location))

app = create_app(_settings)
if notice := first_teacher_notice(app, _settings.public_url):
    print(notice, flush=True)

# The server may fork after this import, and neither a thread nor a connection survives that.
start_jobs_with_first_request(app)
site(app).database.close()
