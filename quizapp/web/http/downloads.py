"""Sending a file that is named after something a user typed."""

import io
import re

from flask import Response, send_file

_NOT_IN_A_FILE_NAME = re.compile(r'[\s<>:"/\\|?*.%;]+')


def attachment(content: bytes, media_type: str, title: str, ending: str, untitled: str = "class") -> Response:
    stem = _NOT_IN_A_FILE_NAME.sub("-", title)[:60].strip("-") or untitled
    response = send_file(io.BytesIO(content), media_type, as_attachment=True, download_name=stem + ending)
    if "charset" in media_type:
        response.content_type = media_type  # Flask would add the character set a second time.
    response.headers["Cache-Control"] = "no-store"
    return response
