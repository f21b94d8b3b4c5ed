"""Habicht against QEPCAD on problems of quantifier elimination.

python tests/bench/elimination.py [--seconds 5] [--alone] [WORD...]

Where both answer, Habicht is asked whether the answers are equivalent.
"""

import argparse
import os
import re
import subprocess
import sys
import sysconfig
import time
from pathlib import Path

import sympy
from elimination_problems import PROBLEMS, Problem

HABICHT = Path(__file__).resolve().parents[2] / "target/release/habicht"
WHEELS = Path(sysconfig.get_path("purelib"), "sage_wheels")
COMPARISON = re.compile(r"(?<![=<>!])(<=|>=|==|!=|<|>)(?![=>])")
CONNECTIVE = re.compile(r"(==>|&&|\|\||\[|\])")


def timed(command: list[str], text: str, seconds: float) -> tuple[str, float]:
    start, environment = time.perf_counter(), {**os.environ, "qe": str(WHEELS)}
    try:
        done = subprocess.run(
            command,
            input=text,
            capture_output=True,
            text=True,
            timeout=seconds,
            env=environment,
            check=False,
        )
    except subprocess.TimeoutExpired:
        return "", seconds
    return done.stdout, time.perf_counter() - start


def in_wolfram(problem: Problem) -> str:
    levels = [[""]]
    for token in CONNECTIVE.split(f"[{problem.formula}]"):
        if token == "[":
            levels.append([""])
        elif token == "==>":
            levels[-1].append("")
        elif token == "]":
            sides = levels.pop()
            levels[-1][-1] += f"Implies[{', '.join(sides)}]" if sides[1:] else f"({sides[0]})"
        else:
            levels[-1][-1] += token
    formula = levels[0][0]
    for word in reversed(problem.quantifiers.split()):
        formula = f"{'Exists' if word[0] == 'E' else 'ForAll'}[{word[1:]}, {formula}]"
    return formula


def habicht(formula: str, seconds: float) -> tuple[str | None, float]:
    command = [str(HABICHT), "--threads", "1", "--format", "input"]
    output, taken = timed(command, f"Resolve[{formula}, Reals]\n", seconds)
    found = re.match(r"Out\[1\]= (.*)", output)
    return (found[1] if found else None), taken


def qepcad(problem: Problem, seconds: float) -> tuple[str | None, float]:
    def token(text: str) -> str:
        if len(sides := COMPARISON.split(text)) < 3:
            return {"&&": "/\\", "||": "\\/"}.get(text, text)
        names = {name: sympy.Symbol(name) for name in re.findall("[a-z]+", text)}
        gap = sympy.expand(sympy.sympify(f"{sides[0]} - ({sides[2]})", names))
        relation = {"==": "=", "!=": "/="}.get(sides[1], sides[1])
        return f"{str(gap).replace('**', '^').replace('*', ' ')} {relation} 0"

    words, free = problem.quantifiers.split(), problem.free.split()
    script = (
        f"[]\n({','.join(free + [word[1:] for word in words])})\n{len(free)}\n"
        + "".join(f"({word[0]} {word[1:]})" for word in words)
        + f"[{' '.join(map(token, CONNECTIVE.split(problem.formula)))}].\nfinish\n"
    )
    output, taken = timed([str(WHEELS / "bin/qepcad"), "+N50000000"], script, seconds)
    found = re.search(r"quantifier-free formula:(.*?)=====", output, re.DOTALL)
    if not found:
        return None, taken
    answer = " ".join(found[1].split())
    changes = {"/\\": "&&", "\\/": "||", " = ": " == ", "/=": "!=", "[": "(", "]": ")"}
    for old, new in {**changes, "TRUE": "True", "FALSE": "False"}.items():
        answer = answer.replace(old, new)
    return answer, taken


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="only the problems with one of these in the name")
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--alone", action="store_true", help="without QEPCAD")
    options = parser.parse_args()
    chosen = [own for own in PROBLEMS if any(word in own.name for word in options.words or [""])]
    solved, disputes = [0, 0], 0
    print("| Problem | Habicht, s | Atoms | QEPCAD, s | Atoms | Equivalent |\n" + "|---" * 6 + "|")
    for problem in chosen:
        ours = habicht(in_wolfram(problem), options.seconds)
        theirs = (None, 0.0) if options.alone else qepcad(problem, options.seconds)
        agreed = None
        if ours[0] and theirs[0] and "_root_" not in theirs[0]:
            free = ", ".join(problem.free.split())
            claim = f"ForAll[{{{free}}}, Equivalent[{ours[0]}, {theirs[0]}]]"
            agreed = habicht(claim, options.seconds)[0]
        disputes += agreed == "False"
        cells = []
        for k, (answer, taken) in enumerate([ours, theirs]):
            solved[k] += answer is not None
            cells += [f"{taken:.2f}", str(len(COMPARISON.findall(answer)))] if answer else ["", ""]
        print(f"| {problem.name} |", " | ".join([*cells, agreed or ""]), "|", flush=True)
    print(f"| Solved, of {len(chosen)} | {solved[0]} | | {solved[1]} | | |")
    return 1 if disputes else 0


if __name__ == "__main__":
    sys.exit(main())
