"""Signs and moduli of disguised functions, beside ``realclassify`` and ``complexClassify``.

Each germ is a normal form after a dense quadratic change of coordinates, so its class is known. Both sides get the jet
that determines it, and Singular's libraries are loaded beforehand. Where it is cut off, the ratio is a lower bound.
"""

from statistics import geometric_mean

from benchmarks.harness import parser_with_limit, print_header, print_row, print_verdict, timed
from bridge import Germ, SingularError, TimeLimitError, time_limit
from tests.classify.forms.singular_forms import BIMODAL, SIMPLE, UNIMODAL, classifier
from tests.classify.members import moved


def compare(texts: list[str], real: bool, limit: float) -> None:
    peer_name = "realclassify" if real else "complexClassify"
    print_header(
        f"Beside {peer_name}", "germ", "class", "native, ms", f"{peer_name}, ms", "its answer", "ratio"
    )
    ratios = []
    for seed, text in enumerate(texts):
        expected = Germ(text).classify(real=real)
        (f,) = moved(text, seed, jet=Germ(text).determinacy("R").upper).components
        seconds, found = timed(lambda f=f: Germ(f + 0).classify(real=real), repeats=3)
        if found != expected:
            raise SystemExit(f"{text} was taken for {found.normal_form}")
        try:
            with classifier(f, real) as (run, forms), time_limit(limit):
                peer, answer = timed(run)
            same = all(form.classify(real=real).normal_form == found.normal_form for form in forms(answer))
            outcome = "agrees" if same else "differs"
        except TimeLimitError:
            peer, outcome = limit, "cut off"
        except SingularError:
            print_row(f"`{text}`", found.name, 1000 * seconds, "", "an error", "")
            continue
        ratios.append(peer / seconds)
        print_row(f"`{text}`", found.name, 1000 * seconds, 1000 * peer, outcome, ratios[-1])
    print()
    mean = geometric_mean(ratios)
    print_verdict(f"10 times {peer_name} in geometric mean", mean, mean >= 10)


def main() -> None:
    parser = parser_with_limit(__doc__, 3)
    parser.add_argument("--all", action="store_true", help="every germ, not every third")
    arguments = parser.parse_args()
    step = 1 if arguments.all else 3
    compare((SIMPLE + UNIMODAL)[::step], True, arguments.limit)
    compare((UNIMODAL + BIMODAL)[::step], False, arguments.limit)


if __name__ == "__main__":
    main()
