"""Renders templates with Jinja2, set up as dbt sets it up.

Reads {"context": {...}, "templates": [...]} and writes one {"text"} or {"error"} for each template.
"""

import copy
import json
import sys
import warnings

from jinja2.sandbox import SandboxedEnvironment

warnings.simplefilter("ignore")
environment = SandboxedEnvironment(extensions=["jinja2.ext.do", "jinja2.ext.loopcontrols"])
environment.globals["zip"] = zip


def render(source, context):
    try:
        return {"text": environment.from_string(source).render(copy.deepcopy(context))}
    except Exception as error:
        return {"error": f"{type(error).__name__}: {error}"}


request = json.load(sys.stdin.buffer)
json.dump([render(source, request["context"]) for source in request["templates"]], sys.stdout)
