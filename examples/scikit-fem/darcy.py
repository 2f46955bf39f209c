"""The flow through the unit square by scikit-fem's quadratic elements, in mobiq's random field.

`darcy.py CELLS` prints the points at which it needs the field: the centres of its triangles.
"""

import os
import sys

import numpy as np
import skfem
from skfem.helpers import dot, grad

cells = int(sys.argv[1] if len(sys.argv) > 1 else os.environ["MOBIQ_LEVEL"])
mesh = skfem.MeshTri.init_tensor(*[np.linspace(0, 1, cells + 1)] * 2)
if len(sys.argv) > 1:
    np.savetxt(sys.stdout, mesh.p[:, mesh.t].mean(axis=1).T)
    sys.exit()

basis = skfem.Basis(mesh, skfem.ElementTriP2())
stiffness = skfem.BilinearForm(lambda u, v, w: w.a * dot(grad(u), grad(v)))
left, right = basis.doflocs[0] == 0, basis.doflocs[0] == 1
for line in sys.stdin:
    field = np.array(line.split(), dtype=float)
    matrix = stiffness.assemble(basis, a=np.exp(field)[:, None])
    u = skfem.solve(*skfem.condense(matrix, x=1.0 * left, D=np.flatnonzero(left | right)))
    print(-(matrix @ u)[right].sum(), flush=True)
