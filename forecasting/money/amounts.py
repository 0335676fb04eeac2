"""A sum of money as pages, reports and sentences state it."""

from forecasting.messages import Message

_MILLION = 1e6


def money(amount: float, currency: str = "") -> Message:
    """To three figures: "85,900 AUD" or "5.72 M AUD".

    Larger sums stay in millions, since a Spanish billón is not an English billion.
    """
    rounded = float(f"{amount:.3g}") if abs(amount) >= 100 else float(round(amount))
    if abs(rounded) < _MILLION:
        text = Message("{amount:,.0f}", amount=rounded)
    else:
        text = Message("{millions:,.10g} M", millions=rounded / _MILLION)
    if not currency.strip():
        return text
    return Message("{amount} {currency}", amount=text, currency=currency.strip())
