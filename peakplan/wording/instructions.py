"""Which sentences tell the planner to operate Peakplan. A report's reader cannot, so has none.

A message states its fact, and gives the remedy as a sentence of its own that opens with a verb:
"The last years are very uncertain. State a ceiling." A translation keeps the same sentences in the
same order, so the English template decides for every language.
"""

import re
from functools import cache

_VERBS = (
    "add|appraise|approve|ask|change|check|choose|confirm|correct|enter|give|keep|leave|"
    "lengthen|list|load|look|lower|move|name|open|pass|prefer|raise|remove|rename|review|say|"
    "see|set|shorten|start|state|swap|try|type|undo|upload|use|write"
)
_INSTRUCTION = re.compile(rf"(?:(?:if|for|to) [^.]*?, )?(?:{_VERBS})\b.*\.$", re.IGNORECASE)
# These open alike, but are a fact or are advice on the network.
_FOR_THE_READER = re.compile(
    r"Check the data\.$|Check it against newer peaks|Lower AIC"
    r"|Load (?:transfers|at risk|factor|that|is|was|can|may|will)\b|Add \{|Set aside|Change of"
)
_BETWEEN_SENTENCES = re.compile(r"(?<=[.?]) (?=[A-ZÁÉÍÓÚ¿{])|(?<=\}) (?=[A-Z][a-zá-ú]+ )")


def sentences_of(template: str) -> list[str]:
    return _BETWEEN_SENTENCES.split(template)


def is_instruction(sentence: str) -> bool:
    return bool(_INSTRUCTION.match(sentence)) and not _FOR_THE_READER.match(sentence)


@cache
def without_instructions(english: str, translated: str) -> str:
    """The translated template, less the sentences that are instructions in the English one."""
    originals, sentences = sentences_of(english), sentences_of(translated)
    if len(originals) != len(sentences):
        return translated
    pairs = zip(originals, sentences, strict=True)
    return " ".join(sentence for original, sentence in pairs if not is_instruction(original))
