"""validate.py SCHEMA FILE...: prints "ok" or "bad" and the reason for each file, as jsonschema sees it."""
import json
import re
import sys
from typing import Any

import jsonschema

STRING_OR_COMMENT = re.compile(r'("(?:\\.|[^"\\])*")|//[^\n]*|/\*.*?\*/', re.S)


def load(path: str) -> Any:
    with open(path, encoding="utf-8") as file:
        return json.loads(STRING_OR_COMMENT.sub(lambda found: found[1] or "", file.read()))


def main() -> None:
    schema = load(sys.argv[1])
    jsonschema.Draft7Validator.check_schema(schema)
    validator = jsonschema.Draft7Validator(schema)
    for path in sys.argv[2:]:
        error = next(validator.iter_errors(load(path)), None)
        print("ok" if error is None else f"bad {path}: {error.message[:200]}")


main()
