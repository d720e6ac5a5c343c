"""Renders the cases on stdin with the real Jinja2. A case that Jinja2 refuses gives null."""

import json
import re
import sys
import warnings

import jinja2

warnings.simplefilter("ignore")


def add_ansible(environment):
    from ansible.plugins.filter import core, mathstuff
    from ansible.plugins.test import core as core_tests, mathstuff as math_tests
    from ansible.template import _unroll_iterator

    for module in (core, mathstuff):
        for name, function in module.FilterModule().filters().items():
            environment.filters.setdefault(name, _unroll_iterator(function))
    for module in (core_tests, math_tests):
        environment.tests.update(module.TestModule().tests())


def render(case):
    options = {re.sub("[A-Z]", lambda m: "_" + m[0].lower(), k): v for k, v in case.get("options", {}).items()}
    environment = jinja2.Environment(
        loader=jinja2.DictLoader(case.get("files", {})),
        undefined=jinja2.StrictUndefined,
        extensions=["jinja2.ext.do", "jinja2.ext.loopcontrols"],
        **{"keep_trailing_newline": True, **options},
    )
    if case.get("ansible"):
        add_ansible(environment)
    try:
        text = environment.from_string(case["template"]).render(case.get("context", {}))
    except Exception:
        return None
    # A printed generator or method holds a memory address, which nothing could reproduce.
    return None if re.search(r" at 0x[0-9a-f]{8}", text, re.IGNORECASE) else text


json.dump([render(case) for case in json.load(sys.stdin)], sys.stdout)
