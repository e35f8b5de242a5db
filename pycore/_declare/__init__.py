"""Private: the vocabulary in which a calculator is declared, and what is done once with any declaration."""

from pycore._declare.answer import (
    Action,
    Answer,
    Export,
    Key,
    Link,
    NewDesign,
    Output,
    Outputs,
    Remark,
    Row,
    Series,
    Slider,
    Table,
    Value,
    column,
)
from pycore._declare.calculator import (
    Calculator,
    Destination,
    Draw,
    Handoff,
    HandoffNote,
    Method,
    Part,
    Start,
    Steps,
    Tie,
    ratio_in,
)
from pycore._declare.choices import Choice, Option, Picker, Several, options
from pycore._declare.fields import (
    ALWAYS,
    Field,
    Flag,
    Follows,
    Listed,
    Note,
    Record,
    RowLink,
    RowSettings,
    SavedLink,
    SecondLeader,
    Text,
    Upload,
    When,
)
from pycore._declare.form_rules import MOST_ROWS
from pycore._declare.inputs import Inputs, Rows
from pycore._declare.lazy_rows import LazyRows
from pycore._declare.members import DeclarationError, Fold
from pycore._declare.numbers import ANY_SIGN, Count, Number, Numeric, Ratio, Teeth, ToothCount, Whole
