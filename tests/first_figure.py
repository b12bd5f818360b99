"""Draw a figure, so that the warm kernels have matplotlib's fonts and formula reader loaded."""

import io

from matplotlib.figure import Figure

figure = Figure(layout="constrained")
figure.add_subplot(xlabel="t", ylabel=r"$\beta S I$")
figure.savefig(io.BytesIO(), format="png")
