"""The names of months and weekdays in the main European languages."""

from functools import lru_cache

from radshift.config.io.words import fold_text

# English, German, French, Spanish, Italian, Portuguese, Dutch, Scandinavian and Polish, folded.
_MONTHS = (
    "january januar janner janvier enero gennaio janeiro januari styczen stycznia",
    "february februar fevrier febrero febbraio fevereiro februari luty lutego",
    "march marz maerz mrz mars marzo marco maart mrt marts marzec marca",
    "april avril abril aprile kwiecien kwietnia",
    "may mai mayo maggio maio mei maj maja",
    "june juni juin junio giugno junho czerwiec czerwca",
    "july juli juillet julio luglio julho lipiec lipca",
    "august aout agosto augustus augusti sierpien sierpnia",
    "september septembre septiembre settembre setembro wrzesien wrzesnia",
    "october oktober octobre octubre ottobre outubro pazdziernik pazdziernika",
    "november novembre noviembre novembro listopad listopada",
    "december dezember decembre diciembre dicembre dezembro desember grudzien grudnia",
)
_WEEKDAYS = (
    "monday montag lundi lunes lunedi segunda maandag mandag poniedzialek pn",
    "tuesday dienstag mardi martes martedi terca dinsdag tisdag tirsdag wtorek",
    "wednesday mittwoch mercredi miercoles mercoledi quarta woensdag onsdag sroda weds",
    "thursday donnerstag jeudi jueves giovedi quinta donderdag torsdag czwartek r",
    "friday freitag vendredi viernes venerdi sexta vrijdag fredag piatek pt",
    "saturday samstag samedi sabado sabato zaterdag lordag sobota",
    "sunday sonntag dimanche domingo domenica zondag sondag niedziela nd",
)


def _match_prefix(word: str, table: tuple[str, ...]) -> frozenset[int]:
    return frozenset(n for n, names in enumerate(table) if word and f" {word}" in f" {names}")


def _normalize_word(text: str) -> str:
    word = fold_text(text[:20]).rstrip(".,").removesuffix("-feira")
    return word if word.isalpha() else ""


@lru_cache(maxsize=5000)
def parse_month(text: str) -> int | None:
    """Return 1 for January to 12 for December, or None. A prefix needs three letters."""
    matches = (
        _match_prefix(word, _MONTHS) if len(word := _normalize_word(text)) > 2 else frozenset()
    )
    return min(matches) + 1 if len(matches) == 1 else None


@lru_cache(maxsize=5000)
def match_weekdays(text: str) -> frozenset[int]:
    """Return each weekday of which `text` is a prefix: "T" is Tuesday or Thursday."""
    return _match_prefix(_normalize_word(text), _WEEKDAYS)


@lru_cache(maxsize=5000)
def parse_weekday(text: str) -> int | None:
    """Return 0 for Monday to 6 for Sunday, or None if `text` is not clearly a weekday.

    Only English names may be abbreviated, since "Sam" and "Dom" are also first names.
    """
    word = _normalize_word(text)
    for index, names in enumerate(map(str.split, _WEEKDAYS)):
        if len(word) > 2 and (word in names or names[0].startswith(word)):
            return index
    return None
