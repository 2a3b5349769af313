"""Telling Western text from what another code page looks like when read as Windows-1252.

Statistics cannot: a file may hold a single accented word, and charset-normalizer takes "Société"
for Central European. So spelling decides, and the library only suggests what else it may be.
"""

import re
from collections.abc import Iterator

_PUNCTUATION = "\xa0«»\u2018\u2019“”„\u2039\u203a\u2013—…•\xb4™€"
_WORD = re.compile(f"[^\\x00-@\\[-`{{-\\x7f{_PUNCTUATION}]+")
_SIGNS = "¡¿£¥¢§°ºªµ±\xd7÷·¹²³¼½¾†‡‰¶®©"
# The signs that Western text does put against a word: ¿Qué, m³, nº, °C, col·lecció.
_USUAL_SIGNS = re.compile(
    "^[¡¿]+|^[§ºªµ±·¼½¾†‡\u201a]|^[£¥](?=.{,2}$)|[°²\xd7®©\xad]|(?<=l)·(?=l)|(?<=^n)º"
    "|(?<=m)³|[ºªµ£¥¢·†‡]$|(?<=..)[¹³]$",
    re.I,
)
_WITHOUT_ASCII = re.compile("(?i).?|[äöüß]+|[åäæöø]+|çà|þ[áóú]")
_WESTERN = (
    "àâæçèéêëîïôœùûüÿ",  # French
    "äöüßé",  # German
    "áéíñóúü",  # Spanish
    "àáâãçéêíóôõúü",  # Portuguese
    "àçèéíïòóúü",  # Catalan
    "àèéìòóù",  # Italian
    "áéèëíïóöúü",  # Dutch
    "åäæéöøü",  # Scandinavian
    "äåõöüšž",  # Finnish, Estonian
    "áæðéíóöøúýþ",  # Icelandic, Faroese
)
# Alphabets that share ASCII and some accents with the Western ones.
_NEIGHBOURS = {
    "cp1250": ("ąćęłńóśźż", "áäčďéěíĺľňóôŕřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("âçğ\u0131i\u0307öşü",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
}
# Turkish, Latvian and Polish can come out in Western letters, but in the wrong places.
_MISPLACED = re.compile(
    "þ(?![aáeéiíoóuúyýæöjrv])|^ð|^Ý(?![mrt]|s[au])|...ý$|[cqwz].*[þý]|[þý].*[cqwz]|ç[íîï]"
    "|.œ[clmpw]|^[Œœ]w"
)
_OTHERS = "cp1251 gb18030 cp932 cp949 big5 cp1250 cp1253 cp1254 cp1255 cp1256 cp1257 cp874"


def _spelt_in(word: str, alphabets: tuple[str, ...]) -> bool:
    accents = {character for character in word.lower() if not character.isascii()}
    return any(accents <= set(alphabet) for alphabet in alphabets)


def _is_western(word: str) -> bool:
    if len(word) == 1 or (len(set(word)) < 3 and set(word) <= set(_SIGNS)):
        return True
    bare = _USUAL_SIGNS.sub("", word)
    if not re.search("[A-Za-z]", word):  # as every word of another script is
        return bool(_WITHOUT_ASCII.fullmatch(word.lstrip("¡¿")))
    if re.search("[^A-Za-zÀ-ÖØ-öø-ÿŒœŠšŽžŸ]|[a-z][ŒŠŽŸ]", bare):
        return False
    if _spelt_in(bare, _WESTERN) and not _MISPLACED.search(bare):
        return True
    saved = bare.encode("cp1252")
    return not re.search("[^A-Za-z]{4}", bare) and not any(
        (other := saved.decode(codec, "replace")) != bare and _spelt_in(other, alphabets)
        for codec, alphabets in _NEIGHBOURS.items()
    )


def foreign_words(text: str) -> Iterator[re.Match[str]]:
    """The words of `text`, as read in Windows-1252, that no Western language would write."""
    seen = set()
    for word in _WORD.finditer(text):
        if not word[0].isascii() and word[0] not in seen:
            seen.add(word[0])
            if not _is_western(word[0]):
                yield word


def likely_encodings(content: bytes) -> list[str]:
    """The likeliest first. Good enough for a hint, and never for reading."""
    from charset_normalizer import from_bytes

    lines = [line for line in content.splitlines() if not line.isascii()]
    sample = b"\n".join(line.partition(b": ")[2] or line for line in lines[:200])
    codecs = _OTHERS.split()
    matches = from_bytes(sample, cp_isolation=codecs)
    ranked = sorted(matches, key=lambda x: (x.chaos, -x.coherence, codecs.index(x.encoding)))
    return [match.encoding for match in ranked]
