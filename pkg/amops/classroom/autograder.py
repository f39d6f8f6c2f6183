"""Otter's autograder zip: reading its tests, and making it mark as ``amops grade`` does."""

import ast
import io
import json
import zipfile

from amops.classroom.scheme import Case, Scheme
from amops.classroom.source import Source

#: In the zip, each format's scheme. An instructor's own assignment has only format "0".
SCHEMES = "amops-schemes.json"
_FIND_PACKAGE = (
    b"import os, sys\n"
    b'sys.path.insert(0, os.path.join(os.path.dirname(os.path.abspath(__file__)), "files"))\n'
)


def scheme_of(source: Source, made: bytes, student: str) -> Scheme:
    """Collect the tests that ``otter assign`` wrote, with the points that Otter gives them."""
    from otter.test_files import ExceptionTestFile  # slow to import

    cases, written = [], {}
    with zipfile.ZipFile(io.BytesIO(made)) as archive:
        for question in source.questions:
            name = question["name"]
            if f"tests/{name}.py" not in archive.namelist():
                if not question.get("manual"):
                    raise ValueError(f"{source.path}: {name} needs a test, or `manual: true`")
                written[name] = question.get("points") or 0
                continue
            text = archive.read(f"tests/{name}.py").decode()
            try:
                functions = [f for f in ast.parse(text).body if isinstance(f, ast.FunctionDef)]
            except SyntaxError:  # Otter puts messages between double quotes as they are
                raise ValueError(
                    f'{source.path}: a message in the tests of {name} holds " or a line break'
                ) from None
            tests = ExceptionTestFile.from_string(text).test_cases
            if len(tests) != len(functions):
                raise ValueError(f"{source.path}: two tests of {name} have the same name")
            for function, test in zip(functions, tests, strict=True):
                function.decorator_list = []
                lesson = test.failure_message or ""
                cases.append(Case(name, ast.unparse(function), test.points, test.hidden, lesson))
    if not cases:
        raise ValueError(f"{source.path} has no tests")
    cells = json.loads(student)["cells"]
    return Scheme(
        cases,
        source.drawing,
        source.model,
        written,
        prompts={q["name"]: q["prompt"] for q in source.questions if "prompt" in q},
        all_or_nothing=[q["name"] for q in source.questions if q.get("all_or_nothing")],
        text=["".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown"],
        rubrics={q["name"]: q["rubric"] for q in source.questions if "rubric" in q},
    )


def finish(made: bytes, schemes: dict[int, Scheme]) -> bytes:
    """Add the schemes, and the plugin that marks by them."""
    buffer = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(made)) as old,
        zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for member in old.infolist():
            content = old.read(member)
            if member.filename == "run_otter.py":
                content = _FIND_PACKAGE + content
            elif member.filename == "otter_config.json":
                config = json.loads(content)
                config["plugins"] = [
                    *config.get("plugins", []),
                    "amops.classroom.gradescope.Marker",
                ]
                content = json.dumps(config, indent=2).encode()
            new.writestr(member, content)
        new.writestr(SCHEMES, json.dumps({n: scheme.to_json() for n, scheme in schemes.items()}))
    return buffer.getvalue()
