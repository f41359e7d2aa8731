"""What a column's heading says that it holds, in English or Portuguese."""

import re
from enum import IntEnum
from functools import lru_cache

from planner.inputs.orders.choices import FIELD_LABELS, Field
from planner.inputs.tables import Cell, cell_text, fold

LONGEST_HEADING = 60
SHORTEST_GLUED = 5


class Match(IntEnum):
    NONE = 0
    LOOSE = 1  # the right word among unknown ones: "Qtd. aviada"
    PLAIN = 2  # "Data"
    CLEAR = 3  # "Data do pedido"
    EXACT = 4  # the template's own heading


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_FILLERS = _words("de do da dos das e em of the at on and is in a o hh mm ss dd aaaa yyyy")
_ORDER = _words("order orders pedido pedidos ped encomenda encomendas enc request requisicao")
_RECEIPT = _ORDER | _words(
    "received receipt ordered placed created requested rececao recepcao recebido recebida "
    "recebimento entrada registo criacao criado pedida pedidas encomendada solicitada"
)
_NUMBER = _words("id n no nr num nro numero number ref referencia reference identificador")
_CODE = _NUMBER | _words("cod codigo code")
_DOCUMENT = _words("doc documento document venda guia fatura factura invoice atendimento ticket")
_NAME = _words("name nome designacao")
# Columns about these are never taken, whatever else their heading says.
_PERSONAL = _words(
    "utente utentes doente paciente patient resident residente nascimento nasc birth dob receita "
    "prescricao prescription medico doctor nif sns telefone phone email"
)
_OTHER_TIME = _words(
    "entrega entregue delivery delivered due validade expiry expiration limite prevista saida "
    "envio expedicao vencimento pagamento lead prazo zone toma"
)
_OTHER_AMOUNT = _words("preco price pvp valor value custo cost stock devolvida returned per por")
_DATE = _words("date data dt datetime datahora timestamp")
_TIME = _words("time hora horas hr hour horario")
_HOME = _words("site lar lares home instituicao institution erpi ipss residencia facility")
_CUSTOMER = _words(
    "cliente client customer destino destination destinatario entidade local location"
)
_UNITS = _words("units unidades quantidade quantidades quantity qty qtd qtde qtdd qt qte quant")
_PACKS = _words("un und unid unids embalagens emb caixas packs packages boxes items itens volumes")
_URGENT = _words(
    "urgent urgente urgencia urgency urg prioridade priority prioritario prioritaria "
    "rush express expresso emergency emergencia"
)
_LEAD = _words("lead leadtime prazo")
HOURS = _words("h hours horas hrs")
MINUTES = _words("min mins minutes minutos")
_KNOWN = (
    _words("at").union(
        _RECEIPT, _CODE, _DOCUMENT, _NAME, _PERSONAL, _OTHER_TIME, _DATE, _TIME, _HOME, _CUSTOMER
    )
    | _UNITS
    | _LEAD
)


def heading_words(cell: Cell) -> frozenset[str]:
    """The words of "N.º do Pedido" or "orderNo", without case, accents or fillers."""
    text = cell_text(cell)
    if not isinstance(cell, str) or len(text) > LONGEST_HEADING:
        return frozenset()
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|[ºª°]", " ", text).replace("#", " no ")
    words = map(fold, re.findall(r"[^\W_]+", spaced))
    return frozenset(part for word in words for part in _unglued(word)) - _FILLERS


def _unglued(word: str) -> tuple[str, ...]:
    """Databases write DATAPEDIDO and NUMENC."""
    halves = ((word[:cut], word[cut:]) for cut in range(len(word) - 2, 0, -1))
    if word in _KNOWN or len(word) < SHORTEST_GLUED:
        return (word,)
    return next((pair for pair in halves if _KNOWN.issuperset(pair)), (word,))


@lru_cache(maxsize=1024)
def _matches(words: frozenset[str]) -> dict[Field, Match]:
    if not words or words & _PERSONAL:
        return {}
    found: dict[Field, Match] = {
        "received_at": _date_match(words),
        "time": Match.NONE if words & (_DATE | _OTHER_TIME) else _match(words, _TIME, _RECEIPT),
        "site": _site_match(words),
        "units": _units_match(words),
        "order_id": _id_match(words),
        "urgent": _urgent_match(words),
        "lead_time_minutes": _match(
            words - HOURS - MINUTES, _LEAD, _words("time entrega delivery maximo max")
        ),
    }
    return {field: match for field, match in found.items() if match}


def matches(cell: Cell) -> dict[Field, Match]:
    """The fields that a heading may stand for."""
    text = cell_text(cell).lower().replace(" ", "_")
    exact: dict[Field, Match] = {field: Match.EXACT for field in FIELD_LABELS if field == text}
    return exact or _matches(heading_words(cell))


def may_name_people(cell: Cell) -> bool:
    """A column headed "Cliente" holds homes in one export and patients in the next."""
    words = heading_words(cell)
    return not words & _HOME or bool(words & _PERSONAL)


def is_personal(cell: Cell) -> bool:
    return bool(heading_words(cell) & _PERSONAL)


def _match(words: frozenset[str], heads: frozenset[str], fitting: frozenset[str]) -> Match:
    if not words & heads:
        return Match.NONE
    if words <= heads:
        return Match.PLAIN
    return Match.CLEAR if words <= heads | fitting else Match.LOOSE


def _date_match(words: frozenset[str]) -> Match:
    if words & _OTHER_TIME:
        return Match.NONE
    if words <= _RECEIPT - _ORDER or words == {"order", "received"}:
        return Match.PLAIN
    if words <= _words("dia day quando when"):
        return Match.LOOSE
    return _match(words - _TIME, _DATE, _RECEIPT)


def _site_match(words: frozenset[str]) -> Match:
    fitting = _NAME | _words("nursing care idosos entrega delivery")
    if words & _HOME:
        return Match.CLEAR if words <= _HOME | fitting else Match.LOOSE
    return min(_match(words, _CUSTOMER, fitting), Match.PLAIN)


def _units_match(words: frozenset[str]) -> Match:
    if words & _OTHER_AMOUNT:
        return Match.NONE
    if words & _UNITS:
        return _match(words - _NUMBER - _PACKS, _UNITS, _RECEIPT)
    return min(_match(words, _PACKS | {"amount"}, _NUMBER), Match.LOOSE)


def _urgent_match(words: frozenset[str]) -> Match:
    if words & _URGENT:
        return _match(words - _words("s n y sim nao yes no flag"), _URGENT, _ORDER)
    return min(_match(words, _words("tipo type"), _ORDER), Match.LOOSE)


def _id_match(words: frozenset[str]) -> Match:
    if words & _ORDER and words <= _ORDER | _CODE:
        return Match.CLEAR
    is_number = words <= _NUMBER or (words & _DOCUMENT and words <= _DOCUMENT | _CODE)
    return Match.PLAIN if is_number else Match.NONE
