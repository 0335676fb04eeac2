"""Small tables of cells, written out as files."""

from forecasting import Upload
from forecasting.spatial import read_cells

HEADER = (
    "cell,x_km,y_km,class,area_ha,planned_ha,"
    "customers_2015,customers_2020,customers_2025,demand_2015_MW,demand_2020_MW,demand_2025_MW"
)
# A has 10 customers a hectare at 0.01 MW each, and B has 20 at 0.04 MW. C is vacant.
# Together: 400 customers and 10 MW on 30 ha.
THREE = (
    "A,0,0,homes,20,21,100,150,200,1,1.5,2",
    "B,1,0,homes,10,30,100,150,200,4,6,8",
    "C,2,0,homes,0,30,0,0,0,0,0,0",
)


def file(*lines):
    return Upload("cells.csv", "\n".join(lines).encode())


def cells_of(*rows, header=HEADER):
    return read_cells(file(header, *rows))
