"""What headings usually mean. No list is complete, so every reading is also shown to the user."""

import re

from bankcap.inputs.grid import key

DATE_NAMES = ("date", "quarter", "observation_date", "report_date", "period", "time_period")

# Other headings for a role. One is taken only if the role's own name is absent.
ALIASES = {
    "bank": (
        *("bank_id", "bank_code", "id", "rssd", "rssd_id", "id_rssd", "idrssd", "cert", "lei"),
        *("lei_code", "institution", "entity", "firm", "company", "ticker", "bank_name", "name"),
    ),
    "name": ("bank_name", "institution_name"),
    "date": (
        *DATE_NAMES[1:],
        "as_of",
        "as_of_date",
        "reference_date",
        "reporting_date",
        "repdte",
        "datadate",
    ),
    "equity": ("total_equity", "book_equity", "equity_capital", "shareholders_equity"),
    "asset": (
        *("asset_class", "asset_type", "item", "line_item", "variable", "category", "class"),
        *("instrument", "portfolio", "exposure_class", "account", "indicator", "label"),
    ),
    "amount": (
        *("value", "exposure", "holding", "holdings", "balance", "weight", "volume", "size"),
        *("loan", "debt", "liability", "claim", "obligation", "principal", "notional"),
    ),
    "outside_debt": ("external_debt", "external_liabilities", "outside_liabilities"),
    "outside_assets": ("external_assets",),
    "default_cost": ("default_costs", "bankruptcy_cost", "bankruptcy_costs"),
}

_CASH_WORDS = {"cash", "and", "&", "with", "at", "from", "in", "on", "of", "the", "due", "hand"}
_CASH_WORDS |= {"balance", "balances", "equivalent", "equivalents", "eq", "equiv", "reserve"}
_CASH_WORDS |= {"reserves", "central", "bank", "banks", "vault", "fed", "federal", "held", "items"}
_CASH_WORDS |= {"holdings", "assets", "depository", "institutions", "demand", "deposits", "other"}
_CASH_WORDS |= {"total", "currency", "coin", "position", "excess", "required"}
_CASH_ABROAD = {"kasse", "barreserve", "caisse", "trésorerie", "efectivo", "caja", "cassa", "caixa"}
_UNITS = {"usd", "eur", "gbp", "m", "mn", "bn", "k", "000", "000s", "millions", "thousands", "$"}
_JOINS = {"of", "to", "per", "with", "in", "on", "from", "at", "for", "by", "and"}

# The last word of a heading, or the last before a joining word, says what the column is.
_NEVER_HELD = re.compile(
    r"employees?|employment|staff|ftes?|headcount|workers|personnel|workforce|count|number|num|no"
    r"|founded|established|zip(code)?|postcode|ratio|growth|roa+|roa?e|nim|eps|lcr|nsfr|volatility"
    r"|flag|dummy|latitude|longitude|rank|id|(id)?rssd(id)?|cert|lei|gvkey|permco|permno|cik"
)
# These may also describe an asset, as in 'loans customers' and 'accrued income'.
_SELDOM_HELD = re.compile(
    r"branch(es)?|atms|customers|clients|age|code|score|rating|pct|percent(age)?|margin"
    r"|yield|beta|price|income|profits?|revenues?|earnings|expenses?|salaries|dividends?"
    r"|flows?"
)
_HELD = re.compile(
    r"loans?|ln|bonds?|gilts?|bills?|notes?|securities|mortgages?|cre|credit|debt|lease[sd]?|fixed"
    r"|high|accrued|prepaid|deferred|receivables?|advances|estate|property|assets|claims"
)
_DOUBTFUL = re.compile(
    r"(total_)?(deposits|debt|equity|capital)|(.*_)?(leverage|rwas?|liab\w*|borrowings?)"
    r"|(.*_)?(tier_?[12]|cet_?1|t1)(_capital)?|risk_weighted_assets|market_(cap\w*|value)"
    r"|(customer|retail|wholesale|core|brokered|(un)?insured|savings|domestic|foreign)_deposits"
    r"|(short|long)_term_(debt|funding)|(common|book|tangible|share|regulatory)_(equity|capital)"
    r"|(deposits_from|due_to|liabilities)_.*|own_funds|funding|reserves|provisions|npls?"
    r"|offices|(.*_)?returns?"
    r"|((fiscal|calendar|report|reporting)_)?(year|quarter|month)|day|time|index|row"
)
_TOTAL_WORDS = {"total", "totals", "subtotal", "sum", "all", "tot", "gross"}
_ALL_ASSETS = _TOTAL_WORDS | {"assets", "asset", "balance", "sheet"}
GROUP = (
    r"(the |whole )?((banking|bank|financial) )?(sector|system|industry)|peers|peer group|combined"
    r"|overall|benchmark|sample|top ?\d+|maximum|minimum|st(andar)?d\.? ?dev(\.|iation)?"
)

# Columns of a network's tables that would change its payments if the model had them.
_WOULD_MATTER = re.compile(
    r"(.*_)?(lgd|recover(y|ies)|haircuts?|seniority|senior|junior|subordinated|priority|secured"
    r"|collateral\w*|netting|guarantees?|bailout|shocks?|fire_sales?|price_impacts?|cross_default"
    r"|leverage_target|floor|min(imum)?_capital|cash|liquid_assets)(_.*)?"
    r"|(central_bank_)?reserves|loss(es|_rate)?"
)
_FAILURES = {"default", "bankruptcy", "liquidation", "failure", "resolution", "distress", "stress"}


def words(heading: str) -> list[str]:
    """A heading's words, without a unit such as '(USD m)'."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", heading)
    found = re.findall(r"[^\W_]+|[&%$]", spaced.lower())
    while len(found) > 1 and found[-1] in _UNITS:
        found.pop()
    return found


def is_cash(heading: str) -> bool:
    found = set(words(heading))
    reserves = found & {"reserve", "reserves"} and found & {"fed", "excess", "required", "balances"}
    named = bool(reserves or found & {"cash", "central"})
    return (named and found <= _CASH_WORDS) or key(heading) in _CASH_ABROAD


def mentions_cash(heading: str) -> bool:
    return "cash" in words(heading)


def is_no_holding(heading: str) -> bool:
    """Whether a column is plainly a count, a ratio or a flow."""
    found = words(heading)
    subject = found[: next((i for i in range(1, len(found)) if found[i] in _JOINS), len(found))]
    if not subject:
        return heading == "#"
    counted = len(found) > 1 and found[0] in ("n", "nr", "num", "number", "log", "pct")
    seldom = _SELDOM_HELD.fullmatch(subject[-1]) or "per" in found or "%" in found
    is_rate = bool(re.search(r"(?<![\d.])(?<!\d )%", heading))  # not a coupon, as in 'Gilts 2%'
    never = counted or is_rate or _NEVER_HELD.fullmatch(subject[-1])
    return bool(never or (seldom and not any(map(_HELD.fullmatch, subject))))


def names_an_asset(heading: str) -> bool:
    return any(_HELD.fullmatch(word) for word in words(heading) if word != "assets")


def is_doubtful_holding(heading: str) -> bool:
    """Whether a column is more likely a liability, a measure of capital or an id than an asset."""
    return bool(_DOUBTFUL.fullmatch("_".join(words(heading))))


def is_liabilities(group: str) -> bool:
    return bool(re.match(r"(?i)(total )?(liabilit|passiv)", group))


def as_liability(heading: str) -> str:
    """A name, for an item on the side of liabilities, that will not pass for an asset's."""
    return heading if "equity" in words(heading) else f"liabilities: {heading}"


def is_a_part(heading: str) -> bool:
    """Whether a column says that another includes it."""
    return bool(re.search(r"(^|_)(of_which|o_w|thereof|memo)(_|$)", "_".join(words(heading))))


def total_of(heading: str) -> set[str] | None:
    """What a column says that it is the total of, or None if it does not say so."""
    found = {word.removesuffix("s") for word in words(heading) if word not in _TOTAL_WORDS}
    return found - _JOINS if set(words(heading)) & _TOTAL_WORDS else None


def is_all_assets(heading: str) -> bool:
    found = set(words(heading))
    return found == {"assets"} or bool(found & _TOTAL_WORDS and found <= _ALL_ASSETS)


def is_a_group(name: str) -> bool:
    """Whether a row's name is one that is often given to a group of banks."""
    return bool(re.fullmatch(GROUP, name.lower()))


def would_matter(heading: str) -> bool:
    found = words(heading)
    costs = {"cost", "costs", "loss", "losses", "penalty"}.intersection(found)
    named = (costs and _FAILURES.intersection(found)) or _WOULD_MATTER.fullmatch("_".join(found))
    return bool(named) and found[-1] not in ("ratio", "rating")
