"""Extracts a seeded run of statements from each function, through the language server.

    python3 selections.py CYCLENS LANGUAGE CONFIG PATH…

Selections reach code that no hint does. The files are changed in place, and the answers are counted.
"""

import collections
import json
import os
import random
import re
import subprocess
import sys
from pathlib import Path

TRIES = 3
MOST_STATEMENTS = 4
CONTINUATION = re.compile(r"\s*([})\]]|(else|elif|except|finally|case|default)\b|$)")
PLACEHOLDER = re.compile(r"(?<![A-Za-z0-9])extracted\w*(?=[(<])")


class Server:
    def __init__(self, cyclens):
        self.process = subprocess.Popen([cyclens, "server"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.last_id = 0
        kinds = {"codeActionKind": {"valueSet": ["refactor.extract"]}}
        actions = {"codeActionLiteralSupport": kinds, "disabledSupport": True}
        capabilities = {"general": {"positionEncodings": ["utf-8"]}, "textDocument": {"codeAction": actions}}
        # No function is warned, so no time goes into hints.
        settings = {"thresholds": {"drift": 100000, "nesting": 100000}}
        self.ask("initialize", {"capabilities": capabilities, "initializationOptions": settings})
        self.tell("initialized", {})

    def tell(self, method, params, **rest):
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **rest}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def ask(self, method, params):
        self.last_id += 1
        self.tell(method, params, id=self.last_id)
        while True:
            length = int(self.process.stdout.readline().split(b":")[1])
            self.process.stdout.readline()
            message = json.loads(self.process.stdout.read(length))
            if message.get("id") == self.last_id and "method" not in message:
                return message["result"]

    def extraction(self, uri, first, end):
        """The action for the lines from `first` up to `end`, if there is one."""
        lines = {"start": {"line": first, "character": 0}, "end": {"line": end, "character": 0}}
        context = {"diagnostics": [], "only": ["refactor.extract"]}
        actions = self.ask("textDocument/codeAction", {"textDocument": {"uri": uri}, "range": lines, "context": context})
        return next((it for it in actions or [] if it["title"].startswith("Extract the selection")), None)


def depth(line):
    return len(line) - len(line.lstrip())


def some_run(lines, body, generator):
    """Lines that look like whole statements by their indentation. The server knows better."""
    starts = [number for number in body if not CONTINUATION.match(lines[number])]
    if not starts:
        return None
    first = generator.choice(starts)
    statements_left = generator.randint(1, MOST_STATEMENTS)
    for number in range(first + 1, body.stop):
        line = lines[number]
        if line.strip() and depth(line) < depth(lines[first]):
            return first, number
        if depth(line) == depth(lines[first]) and not CONTINUATION.match(line):
            statements_left -= 1
            if statements_left == 0:
                return first, number
    return first, body.stop


def some_edits(server, uri, lines, function, generator, answers):
    body = range(function["line"], function["end_line"])
    for _ in range(TRIES):
        run = some_run(lines, body, generator)
        action = run and server.extraction(uri, *run)
        if not action:
            continue
        if "edit" in action:
            return action["edit"]["changes"][uri]
        answers[action["disabled"]["reason"]] += 1
        if os.environ.get("SHOW_REFUSALS"):
            print(f"{uri}:{run[0] + 1}:{run[1]}: {action['disabled']['reason']}")
    return []


def extract_from(server, file, answers):
    path = Path(file["path"])
    try:
        text = path.read_bytes().decode()
    except UnicodeDecodeError:
        return
    uri = path.absolute().as_uri()
    server.tell("textDocument/didOpen", {"textDocument": {"uri": uri, "languageId": "", "version": 1, "text": text}})
    lines = text.split("\n")
    generator = random.Random(file["path"] + os.environ.get("SEED", ""))
    edits = []
    last_changed_line = 0
    for function in sorted(file["functions"], key=lambda function: function["line"]):
        # All edits are made for one text, so none may lie in code that another one moves.
        if function["line"] <= last_changed_line:
            continue
        new_edits = some_edits(server, uri, lines, function, generator, answers)
        if new_edits:
            answers["extracted"] += 1
            last_changed_line = function["end_line"]
        for edit in new_edits:
            edit["newText"] = PLACEHOLDER.sub(rf"\g<0>{answers['extracted']}", edit["newText"])
        edits += new_edits
    server.tell("textDocument/didClose", {"textDocument": {"uri": uri}})
    path.write_bytes(applied(text.encode(), edits))


def applied(text, edits):
    line_starts = [0] + [match.end() for match in re.finditer(b"\n", text)]

    def offsets(edit):
        return [line_starts[edit["range"][end]["line"]] + edit["range"][end]["character"] for end in ("start", "end")]

    for edit in sorted(edits, key=offsets, reverse=True):
        start, end = offsets(edit)
        text = text[:start] + edit["newText"].encode() + text[end:]
    return text


def main(cyclens, language, config, *paths):
    options = ["--no-cache", "--format", "json", "--languages", language, "--config", config]
    report = json.loads(subprocess.run([cyclens, "report", *options, *paths], stdout=subprocess.PIPE).stdout)
    server = Server(cyclens)
    answers = collections.Counter()
    for file in report["files"]:
        extract_from(server, file, answers)
    server.ask("shutdown", None)
    server.tell("exit", None)
    server.process.wait()
    for answer, count in answers.most_common():
        print(f"{count:6} {answer}")


main(*sys.argv[1:])
