import numpy as np
import pytest

from forecasting.arima.orders import Orders, parse_orders
from forecasting.messages import InputError


@pytest.mark.parametrize("text", ["(1,0,2)(0,1,1)", "1 0 2 0 1 1", "(1, 0, 2)(0, 1, 1)[12]"])
def test_orders_are_read_in_the_usual_spellings(text):
    assert parse_orders(text) == Orders(1, 0, 2, 0, 1, 1)


@pytest.mark.parametrize("text", ["1,1", "-1,0,0", "1.5,0,0", "0,3,0", "(1,0,0)(0,1,1)4", "best"])
def test_other_text_is_refused_with_an_example(text):
    with pytest.raises(InputError, match="such as"):
        parse_orders(text)


@pytest.mark.parametrize("orders", [Orders(), Orders(d=1), Orders(D=1), Orders(d=2, D=1)])
def test_integration_undoes_differencing(orders):
    values = np.random.default_rng(0).standard_normal((60, 3))
    future = orders.integrate(values[:30], orders.difference(values)[-30:])
    assert future == pytest.approx(values[30:])
