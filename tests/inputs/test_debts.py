"""Who owes whom is taken from the table's words or from the user, and is always stated."""

import numpy as np
import pandas as pd
import pytest

from bankcap import hong, inputs
from bankcap.errors import DataWarning, InputError

BANKS = pd.DataFrame(
    {"bank": ["11", "22", "33"], "outside_debt": [657, 441, 547], "outside_assets": [645, 435, 517]}
)
OWED = [[0, 60, 25], [0, 0, 77], [13, 0, 0]]
PAIRS = [(11 * i + 11, 11 * j + 11, x) for (i, j), x in np.ndenumerate(OWED) if x]


def listed(header, turned=False, spell="{}"):
    rows = ((b, a, x) if turned else (a, b, x) for a, b, x in PAIRS)
    lines = (f"{spell.format(a)},{spell.format(b)},{x}" for a, b, x in rows)
    return "debts.csv", "\n".join([header, *lines]).encode()


def square(corner, turned=False, above="", names=(11, 22, 33)):
    table = pd.DataFrame(np.transpose(OWED) if turned else OWED, names, names)
    return "debts.csv", (above + table.rename_axis(corner).to_csv()).encode()


def read(debts, banks=BANKS, **options):
    return hong.clear(banks, debts, **options)


@pytest.mark.parametrize(
    "debts",
    [
        listed("borrower,lender,exposure"),
        listed("Lender ID,Borrower ID,Loan (EUR m)", turned=True),
        listed("lending_bank,counterparty,value", turned=True),
        listed("owed by,owed to,sum"),
        listed("debtor,creditor,amount", spell="{}.0"),
        square(None),
        square(None, names=(11.0, 22.0, 33.0)),
        *(square(corner) for corner in ("debtor", "borrower/lender", "row owes column")),
        *(square(words, turned=True) for words in ("lender \\ borrower", "Creditor", "owed to")),
        *(square(words, turned=True) for words in ("row lends to column", "column owes row")),
        *(square(words) for words in ("Creditor → Debtor ↓", "Lender (across), borrower (down)")),
        *(square(words, turned=True) for words in ("Borrower → Lender ↓", "lender → borrower")),
        square(None, above="Creditors (columns) and debtors (rows)\n"),
        square(None, above="Loans to the row bank from the column bank\n"),
        square(None, turned=True, above="The amount lent by the row bank to the column bank\n"),
        square("claims of row on column", turned=True),
        square(None, turned=True, above="Debts in 2008: rows lend to columns\n"),
        pd.DataFrame(
            np.transpose(OWED), BANKS["bank"].rename(None), BANKS["bank"].rename("debtor")
        ),
    ],
)
def test_words_that_settle_the_direction_are_followed(debts):
    assert read(debts).network.debts.tolist() == OWED


@pytest.mark.parametrize("header", ["from,to,weight", "Source,Target,x", "bank_1,bank_2,exposure"])
def test_words_that_do_not_settle_it_get_a_question(header):
    with pytest.raises(InputError, match=f"'{header.split(',')[0]}'.*who owes whom.*--direction"):
        read(listed(header))
    assert read(listed(header), direction="owes").network.debts.tolist() == OWED
    assert read(listed(header, turned=True), direction="lends").network.debts.tolist() == OWED


def test_a_refusal_quotes_the_header_and_not_a_row_of_debts():
    with pytest.raises(InputError, match=r"header has 'wer', 'wem', 'was'\. It needs 'debtor'"):
        read(listed("wer,wem,was"))
    found = read(listed("wer,wem,was"), columns={"debtor": "wer", "creditor": "wem"})
    assert (found.network.debts.tolist(), found.inputs[1].direction) == (OWED, "wer owes wem")


def test_a_square_table_always_has_its_direction_stated():
    assert read(square(None)).inputs[1].direction.startswith("row owes column (by default")
    turned = read(square(None, turned=True), direction="lends")
    assert turned.network.debts.tolist() == OWED
    assert turned.inputs[1].direction == "row lends to column (as asked)"
    for corner in ("from/to", "Amount owed", "Loans received", "to creditor"):
        with pytest.warns(DataWarning, match="does not say who owes whom"):
            assert read(square(corner)).network.debts.tolist() == OWED
    with pytest.raises(InputError, match="'Exposures' does not say"):
        read(square("Exposures"))
    with pytest.warns(DataWarning, match="though it says 'lender'"):
        assert read(square("lender"), direction="owes").network.debts.tolist() == OWED


def test_banks_totals_show_a_table_that_is_the_wrong_way_round():
    banks = BANKS.assign(interbank_assets=np.sum(OWED, axis=0))
    assert read(square(None), banks).network.debts.tolist() == OWED
    with pytest.raises(InputError, match="other way round"):
        read(square(None, turned=True), banks)


@pytest.mark.parametrize(
    "heading", ["LGD", "recovery_rate", "Cash reserves", "senior_debt", "defalt_cost", "haircut"]
)
def test_a_column_that_would_change_the_answer_is_not_dropped(heading):
    banks = BANKS.assign(**{heading: 0.3})
    with pytest.raises(InputError, match=f"{heading}.*--ignore"):
        read(square(None), banks)
    assert read(square(None), banks, ignore=heading).loss == read(square(None)).loss
    costly = read(square(None), banks, columns={"default_cost": heading})
    assert costly.loss == read(square(None), default_cost=0.3).loss


def test_a_harmless_column_is_listed_as_left_out():
    found = read(square(None), BANKS.assign(country="DE", loan_loss_allowance=[3, 4, 5]))
    assert list(found.inputs[0].left_out) == ["country", "loan_loss_allowance"]


@pytest.mark.parametrize(
    ("extra", "words"),
    [({"recovery": 0.4}, "recovery"), ({"date": [2007, 2007, 2008, 2008]}, "'2007', '2008'")],
)
def test_a_list_of_debts_is_held_to_the_same_rule(extra, words):
    with pytest.raises(InputError, match=words):
        read(pd.DataFrame(PAIRS, columns=["debtor", "creditor", "amount"]).assign(**extra))


@pytest.mark.filterwarnings("ignore::bankcap.errors.DataWarning")
def test_a_summary_row_among_the_banks_is_refused():
    banks = pd.concat([BANKS, pd.DataFrame([{"bank": "Z", **BANKS.iloc[:, 1:].sum()}])])
    with pytest.raises(InputError, match="'Z' is the sum"):
        read(listed("debtor,creditor,amount"), banks)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"ignore": "outside_det"}, "Did you mean 'outside_debt'"),
        ({"columns": {"bnak": "bank"}}, "Did you mean 'bank'"),
        ({"direction": "up"}, "'owes' or 'lends'"),
    ],
)
def test_a_choice_that_fits_nothing_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        read(square(None), **options)


def test_a_base_case_between_two_others_is_no_summary_row():
    text = b"scenario,a,b,c\nbase,1.013,1.021,1.037\nup,1.113,1.071,1.067\ndown,.913,.971,1.007\n"
    assert len(inputs.read_scenarios(("s.csv", text), "abc")) == 3
