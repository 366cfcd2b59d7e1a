"""The facts that rules match, in SI. What is not known is left out, so a pattern that names it does not match."""

# ruff: noqa: F403
from valvewise.kb.language.facts.fluid import *
from valvewise.kb.language.facts.known import Known as Known
from valvewise.kb.language.facts.materials import *
from valvewise.kb.language.facts.offers import *
from valvewise.kb.language.facts.paperwork import *
from valvewise.kb.language.facts.service import *
from valvewise.kb.language.facts.valve import *
