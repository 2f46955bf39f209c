"""Bad input ends with exit code 2 and one message that names the cause and the remedy."""

import shlex
import shutil

import pytest
from inputs import FORMATS

# The command line, then the words of its refusal.
REFUSALS = """
integrate | 'integrate' is not a command | --help
run | --expr or --model
run --expr x --model keister | not both
run --expr | --expr | missing
run --expr --dim 2 | --expr
run --expr x --pionts 8 | did you mean --points?
run --expr x -dim 2 | did you mean --dim?
run --expr x --cube | not an option of this command
run --expr x + 1 | needs quotes
run --expr x --dim 1 --dim 2 | --dim is given more than once
run --expr x --plain=perhaps | 'perhaps' | yes
run absent.ini | job file 'absent.ini' | check the path
run --expr 2x | position 2 | 2*x
run --expr exp(x | not closed
run --expr x1+x2 | write x[1]
run --expr x[3] --dim 2 | x[3] does not exist
run --expr sum(j,x[j]) | give --dim
run --expr x --mesh 8 | drop --mesh
run --model heat --dim 2 | 'heat' | keister
run --model keister | needs --dim
run --model diffusion1d --dim 2 --mesh 1 | --mesh from 2
run --expr x --dim 0 | --dim | from 1
run --expr x --dim 1e6 | --dim | 100000
run --expr x --points 0 | --points | from 1 to 2^62
run --expr x --points 2^63 | --points | '2^63'
run --expr x --points 65,536 | --points | '65,536'
run --expr x --points 100.000 | --points | '100.000'
run --expr x --points 2^62 | --points times --replicates
run --expr x --seed -1 | --seed | from 0
run --expr x --rel-tol 1% | --rel-tol | such as
run --expr x --abs-tol -1 | must be positive
run --expr x --rel-tol 1e-3 --replicates 1 | needs an error estimate
run --expr x --confidence 95 | such as 0.95
run --expr x --threads 0 | --threads
run --expr x --transform cot | 'cot' | mobius
run --expr x --scale 0 | --scale must be positive
run --expr x --scale 0,5 | 2 values for 1
run --expr x --scale 2 --transform inverse-cdf | Möbius map
run --expr x --plain --replicates 8 | --plain | drop
run --expr x --order 5 | --order | 1 to 4
run --expr x --rule lattice --order 2 | --rule net
run --expr x[4000] --rule net | 3667 dimensions | --rule lattice
run --expr x --rule sobol | 'sobol' | net
run --expr x[3] --rule lattice.txt | 2 dimensions | mobiq construct
run --expr x --rule lattice.txt --points 64 | exactly 987
run --expr x --rule dnet.txt --points 16 | at most 8
run --expr x --rule plattice.txt --points 8 | exactly 16 | change --points
run --expr x --rule two-columns.txt | give --points
run --expr x --rule job.ini | rule file 'job.ini', line 2
run --expr x --weight pareto(2) | is not known | student(nu)
run --expr x --weight normal(1) | number of parameters
run --expr x --weight normal(0,-1) | positive scale
run --expr x --weight uniform(1,0) | lower end
run --expr x --weight student(0) | degrees of freedom
run --expr x[4] --weight normal(0,1/sqrt(d)) | write d as a number
run --expr x[4] --weight-expr exp(-x^2/d) | write d as a number
run --expr x[2] --weight-expr exp(-x[2]^2) | may use only x
run --expr x --weight-expr x | not negative
run --expr x --weight-expr sqrt(1-x^2) | is NaN at x = -1.0
run --expr x --weight-expr 0 | nowhere positive
run --expr x --weight-expr exp(-x^2)/abs(x-1) | too singular near x = 1
run --expr x --weight-expr 1 --transform inverse-cdf | finite mass
run --expr x --weight-expr 1 --weight normal | --weight or --weight-expr
run --expr x[3] --dim 3 --weight normal,logistic | 2 values for 3
run --expr x --mean 1 | needs --covariance
run --expr x[1] --covariance covariance.csv --dim 2 | check --dim
run --expr x[1] --covariance covariance.csv --weight logistic | drop --weight
run --expr x[1] --covariance covariance.csv --mean 1,2 | 2 values for 3
run --expr x[1] --covariance two-columns.txt | must be square
run --expr x --checkpoint-every 5 | give --output
run --expr x --output absent/run.h5 | cannot write 'absent/run.h5'
show | name one file
show run.h5 --json --csv | not both
points --dim 2 | --points
points --points 4 --first 4 | from 0 to 3
points --points 4 lattice.txt | after --rule
construct --dim 2 | --dim and --points
construct --dim 2 --points 2^31 | 8 GiB | fewer points
construct --dim 2 --points 64 --smoothness 4 | 1 to 3
construct --dim 2 --points 61 --min-points 8 | two powers of two
construct --dim 2 --points 61 --kind polynomial-lattice | power of two
construct --dim 2 --points 64 --spod | polynomial lattices
construct --dim 3 --points 64 --weights 1,0.5 | 2 weights for 3
construct --dim 3 --points 64 --weights 1,0,5,0,25 | 5 weights | 0.5
construct --dim 3 --points 64 --weights 2-j | weight 3 is -1
construct --dim 3 --points 64 --weights 0 | all 0
construct --dim 3 --points 64 --order-weights l! | gamma(n + 1)
construct --dim 2 --points 64 --output lattice.txt | --overwrite
"""
CASES = [line.split(" | ") for line in REFUSALS.strip().splitlines()]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case[0])
def test_refusal_names_cause_and_remedy(mobiq, case):
    shutil.copytree(FORMATS, ".", dirs_exist_ok=True)
    message = mobiq.refusal(*shlex.split(case[0]))
    assert all(words in message for words in case[1:]), message


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--pionts", 8], "did you mean"),
        (["absent.ini"], "absent.ini"),
        (["--expr", "2x"], "position 2"),
        (["--expr", "x", "--confidence", 95], "0.95"),
    ],
)
def test_ranks_refuse_with_one_message(mobiq, words, cause):
    assert cause in mobiq.refusal("run", *words, ranks=3)
