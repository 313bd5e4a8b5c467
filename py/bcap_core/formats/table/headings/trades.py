"""The headings of factories, hospitals, call centres and the like.

A rule is a meaning and a pattern for a heading's words, in lower case and without its unit. The
first rule that matches wins. It is sure if all the other words are `FILLERS`.
"""

import re

EQUIPMENT = (
    "machine|bed|bay|room|chair|desk|counter|window|booth|till|checkout|register|lane|dock|door|"
    "berth|crane|pump|charger|oven|furnace|press|robot|spindle|fixture|tester|scanner|analy[sz]er|"
    "theatre|theater|cubicle|trolley|kiosk|terminal|printer|bench|table|lift|forklift|tool|seat|"
    "cot|gate|server|channel|workstation|station|instance|core|thread|line|trunk|resource|position|"
    "runner|instrument|recliner|incubator|washer|dryer|fryer|mixer|pit|ramp|hoist|turnstile"
)
STAFF = (
    "operator|worker|agent|nurse|doctor|physician|clinician|surgeon|therapist|pharmacist|teller|"
    "cashier|clerk|technician|tech|engineer|mechanic|inspector|picker|packer|driver|officer|"
    "analyst|adviser|advisor|rep|csr|provider|receptionist|cook|barista|employee|assembler|"
    "reviewer|developer|handler|team|crew|associate|assistant|attendant|chef|porter|welder|"
    "fitter|loader|volunteer|vet|dentist|phlebotomist|caseworker|underwriter|stylist"
)
HEADCOUNT = "staff(?:ing|ed)?|head ?count|hc|ftes?|people|persons?|personnel|man ?power|manning"
JOBS = (
    "patient|call|customer|order|part|piece|ticket|case|contact|chat|email|visitor|passenger|"
    "vehicle|truck|car|pallet|parcel|sample|specimen|request|claim|application|client|guest|"
    "board|bottle|carton|box|panel|tray|load|vessel|script|item|unit|job|pc|ea|pax|"
    "donor|pupil|student|applicant|shopper|caller|invoice|document|meal|pot|pack|bag|tote|"
    "container|ship|van|wafer|garment"
)
AT_ONCE = "at once|at a time|simultaneous(?:ly)?"
"""Jobs done together may be servers or a batch, so this is never sure."""
FILLERS = re.compile(
    rf"(?:{JOBS}|{EQUIPMENT}|{STAFF})(?:e?s)?|{HEADCOUNT}|[#%/$€£¥₹]|usd|eur|gbp|[0-9.,]+|"
    "a|an|the|of|in|at|on|per|for|each|one|and|or|is|avg|ave|av|average|mean|typical|expected|"
    "est|estimated|approx|no|nr|num|number|count|qty|quantity|n|current|currently|today|now|"
    "actual|planned|nominal|standard|std|measured|observed|installed|available|open|parallel|"
    "identical|duty|scheduled|rostered|assigned|percent|pct|share|fraction|rate|time|new|"
    "external|outside|direct|peak|busy|forecast|hh|mm|ss|working|work|size|name|service|process|"
    "processing|cycle|step|here|this|funded|staffed|licensed|allotted|allocated|use|off|"
    "rated|how|many|it|takes|"
    "[a-zλμ]"
)

_MOST = "(?:max|maximum|target|goal|limit|cap|allowed|acceptable|required)"
_WORK = (
    "(?:cycle|task|service|process|processing|handle|handling|talk|call|operation|operating|op|run|"
    "machining|machine|treatment|consult|consultation|procedure|exam|scan|visit|care|touch|work|"
    "activity|transaction|pick|test|inspection|assembly|prep|dwell|resolution|job|step|station|"
    "unit|piece|unload|unloading|loading|turnaround|contact|chat|case)"
)
_TIME = (
    rf"(?:{_WORK} ?(?:times?|duration|length)|times?|duration|c ?/? ?t|aht|a?los|length of stay)"
)
_LEVEL = "(?:service level|sla?|(?:answered|seen) (?:with)?in)"
_SHORTEST = "(?:minimum|shortest|fastest|best(?: case)?|optimistic)"
_LONGEST = "(?:max|maximum|longest|slowest|worst(?: case)?|pessimistic)"
_SERVERS = f"(?:(?:{EQUIPMENT}|{STAFF})e?s|{HEADCOUNT})"
_COST = "(?:costs?|prices?|capex|wages?|salary)"
_ROOM = (
    "(?:buffers?|buf|(?:waiting|wait|queue|queuing|queueing|holding|staging|storage|parking) "
    "(?:rooms?|areas?|chairs|seats|places|spaces?|spots|slots|positions|lines|bays|lanes)|"
    "(?:queue|wip|kanban|conveyor|rack) (?:size|capacity|cap|limit|max|spaces?)|"
    "(?:room|spaces?|places|spots) in (?:the )?(?:queue|line)|"
    "max(?:imum)? (?:queue(?: length| size)?|waiting|in queue)|accumulation|storage|kanbans)"
)
_QUEUE = (
    "(?:.* )?(?:(?:can|to) (?:queue|wait|hold)|that fit|(?:max|maximum) wip|standing room|parking|"
    rf"(?:staging|anchorage|yard) (?:capacity|slots|spaces)|(?:{JOBS}|trolley)s waiting)(?: .*)?"
)
MAY_BE_ROOM = re.compile(
    "(?:spaces?|slots|spots|places|stands|racks?|shel(?:f|ves)|conveyor|belt|holds|fits?|"
    r"(?:lane|lanes|floor|tote|line up) capacity|(?:max|maximum) (?:queued|wip|backlog)|"
    "between|in front|stacking)"
)
_BEFORE = "(?:input|infeed|upstream|before|in front)"
_ROOM_WORDS = "(?: (?:size|capacity|cap|places|spaces?|slots|spots|positions|chairs|seats|stock))*"


def _either_order(first: str, second: str) -> str:
    return f"{first}(?: .*)? {second}|{second}(?: .*)? {first}"


ASIDE = "aside"
"""A column that cannot bear on the answer, such as a remark or a result."""
NOT_MODELLED = "not modelled"
"""A column that would change the answer, if BCAP had a field for it."""
OPENING = "opening"
"""A column with the hours in which a station works."""

OPENING_HOURS = re.compile(
    r"\b(?:available|open|opening|shift length)\b|"
    r"\b(?:h|hrs?|hours|mins?|minutes|days) (?:per|/|a) (?:shift|day|week|wk)\b"
)
"""What shows that a time is not one job's."""
MAY_BE_OPENING = re.compile(r"\b(?:working|operating|planned|(?:staff|machine) (?:hours|hrs))\b")
"""An "Operating time" may be a patient's, or a machine's whole day."""
NOT_THE_MEAN = re.compile(r"\b(?:elapsed|waiting|peak|start|end|finish time|p [0-9]+|percentile)\b")
"""What shows that a time is hardly the mean service. Any other time comes first."""
RATIO = re.compile(
    rf"(?<!\S)(?:per|/) (?!station|workstation|line|unit|team)(?:{EQUIPMENT}|{STAFF}|{JOBS})\b"
)
"""As in "Nurses per bed", which counts neither."""
OBSERVED = re.compile(rf"\b(?:in use|occupied|closed)\b|^(?!.*\bmax)(?:.* )?(?:{JOBS})s waiting$")
"""What was there on some day, which may be less than there is room for."""
MEASURE = re.compile(
    r"[(\[] ?(?:[cm]?m|m[23²³]|(?:sq\.? ?)?(?:ft|m)|met(?:er|re)s|feet|k[wg]h?|lit(?:er|re)s|rpm)"
    r" ?(?:[)\]/]|per )",
    re.IGNORECASE,
)
"""A length, a weight or the like in a heading's brackets."""

_RULES = (
    (ASIDE, r"^(?:notes?|comments?|remarks?|owner|date|year|level|priority|status)\b.*"),
    (ASIDE, r"^floor\b(?! (?:space|capacity)).*"),
    (ASIDE, r"^(?:sl|sr|s) no$|^(?:[$€£] )?(?:labou?r|hourly|pay) rate$|^[$€£]$"),
    ("wait_limit", r"(?:service level|sla?|answer) (?:time|threshold)|threshold|^answer within$"),
    ("wait_share", rf"(?:{_MOST} )?{_LEVEL}(?: {_MOST})?"),
    ("max_occupancy", _either_order(_MOST, "(?:occupancy|occ|utili[sz]ation)")),
    ("scenario_max_loss", _either_order(_MOST, r"(?:loss|lost|refus\w+|abandon\w*|turned away)")),
    ("patience", r"patience|time to abandon(?:ment)?|abandon(?:s|ment)? (?:time|after)"),
    ("max_wait", _either_order(_MOST, "(?:wait|waiting time|asa|speed of answer)")),
    ("scenario_target_throughput", _either_order("(?:target|required)", "(?:output|throughput)")),
    ("buffer_cost", _either_order(_COST, rf"(?:{_ROOM}|place|slot|space)")),
    ("server_cost", _either_order(_COST, f"(?:{EQUIPMENT}|{STAFF}|{HEADCOUNT})s?") + "|wages?"),
    ("server_cost", "^(?:capex|investment|salary)$"),
    (ASIDE, rf"{_COST}.*|revenue|value"),
    ("mtbf", r"mtbf|mttf|time (?:between|to) (?:failures?|breakdowns?|stops)"),
    ("mtbf", r"between (?:failures|breakdowns|stops|jams)"),
    ("mtbf", r"(?:fails|breaks) every"),
    ("mttr", r"mttr|mdt|to (?:repair|fix|restore)|repair (?:time|duration)|^repair$"),
    ("mttr", r"(?:stop|stoppage|breakdown|outage|jam|fault) (?:time|duration|length)"),
    ("failure_rate", r"failure rate|failures|breakdowns"),
    ("repair_rate", r"repair rate"),
    ("availability", r"(?:technical )?(?:availability|avail|up ?time)"),
    ("downtime", r"down ?time"),
    ("arrival_cv", _either_order("(?:inter ?)?arrivals?", "cv") + "|^ca$"),
    (NOT_MODELLED, _either_order("(?:inter ?)?arrivals?", "(?:sd|std|stdev|deviation|variance)")),
    ("interarrival", rf"inter ?arrivals?|iat|between (?:arrival|{JOBS})s?"),
    ("interarrival", r"(?:arriv\w+ )?(?:every|interval)"),
    ("takt", r"takt(?: ?time)?|tact"),
    ("scv", r"scv|cv ?2|squared"),
    ("cv", r"c ?v|cov|coeff?(?:icient)? (?:of )?var(?:iation)?"),
    ("service_sd", r"s ?d|st(?:d|andard)? ?dev(?:iation)?|sigma|σ|std$|deviation"),
    ("variance", r"variance|var"),
    (NOT_MODELLED, r"set ?ups?|change ?overs?|c / o|shrinkage|oee|efficiency|performance|travel"),
    (NOT_MODELLED, r"transport|transfer time|concurren\w+|(?:batch|lot)(?: size| qty)?$|breaks"),
    (ASIDE, r"lead time|(?:wait|waiting|queue|idle) time|asa|occupancy|utili[sz]ation|census"),
    (ASIDE, r"^(?:% )?(?:calls )?(?:answered|abandon(?:ed|ment)?)(?: rate)?$"),
    (ASIDE, r"time (?:in (?:the )?(?:queue|system)|waiting)|^(?:avg |average |mean )?wait$|^idle$"),
    ("extra_time", r"wrap(?: ?up)?|acw|after (?:call|contact)|hold time|^hold$"),
    ("shortest_time", rf"^(?:{_TIME} )?{_SHORTEST}(?: {_TIME})?$"),
    ("likeliest_time", r"most likely|likely|mode"),
    ("longest_time", rf"^(?:{_TIME} )?{_LONGEST}(?: {_TIME})?$"),
    ("min_servers", f"minimum (?:no |of )*{_SERVERS}|{_SERVERS} minimum"),
    ("max_servers", f"max(?:imum)? (?:no |of )*{_SERVERS}$|{_SERVERS} max(?:imum)?"),
    ("max_buffers", _either_order("max(?:imum)?", "buffers?")),
    ("rework_to", r"rework(?:ed)? (?:goes |back |sent |returns )?(?:to|at|station|step)|back to"),
    ("rework", r"rework(?:ed)?|redo|repeat|retest"),
    ("yield", r"(?:first (?:pass|time) )?yield|fpy|ftt|fty|pass rate|good|quality"),
    ("scrap", r"scrap(?:ped)?|reject(?:s|ed|ion)?|defect(?:s|ive)?|waste|spoilage|fallout"),
    ("batch", rf"(?:{JOBS})s (?:per|/) (?:cycle|shot|stroke|load|batch|run)|cavit(?:y|ies)"),
    ("observation", r"(?:observed time|obs|observation|trial|sample|reading|cycle|time|t) [0-9]+$"),
    ("buffer_after", _either_order(_ROOM + _ROOM_WORDS, "(?:after|downstream|out|output|to next)")),
    ("buffers", rf"(?:{_BEFORE} )?{_ROOM}{_ROOM_WORDS}(?: {_BEFORE})?"),
    ("buffers", f"^{_QUEUE}$|^.* waiting max$|^waiting (?:.* )?(?:max|chairs|seats)$"),
    ("buffers", r"(?:chairs|seats|places|room) (?:of|for) waiting"),
    ("probability", r"(?:escalat\w+|transfer\w*|onward) (?:%|pct|percent|rate|share)"),
    ("probability", r"(?:(?:routing|route|next|transfer) )?(?:prob|probabilit\w+|split)"),
    ("probability", r"^(?:%|share|percent|p|fraction)(?: to)?(?: next)?(?: [0-9])?$"),
    ("probability", r"^next(?: [0-9]+)? %$"),
    ("previous", r"(?:immediate )?predecessors?|previous|preceded by|fed by|comes from|^after$"),
    ("next", r"next|successors?|destinations?|downstream|feeds(?: into| to)?|then"),
    ("next", r"routing|routes?|onward|output to"),
    ("next", r"(?:go|goes|flows?|sends?|sent|transfers?|discharged?|escalates?) to|^to$"),
    ("service_rate", r"(?:service|processing|production|run|pick|machine) rate|speed"),
    ("arrival_rate", r"arriv(?:als?|ing|es?)|demand|admi(?:ssions?|ts|tted)|attendances|referrals"),
    ("arrival_rate", r"(?:offered|incoming|inbound|received)(?: volume)?|volume|visits"),
    ("arrival_rate", r"presentations|inflow|ingress|intake|footfall|walk ins|traffic|peak flow"),
    ("arrival_rate", r"(?:release|input|feed) rate"),
    ("servers", AT_ONCE),
    ("service_time", rf"{_TIME}|stay|sam|smv|how long"),
    ("service_time", rf"^(?:avg|average|mean) {_WORK}(?: mm ss)?$|^(?:cycle|talk)$"),
    ("service_time", r"work content|(?:slot|appointment|session) length"),
    ("capacity", r"^(?:max |total |system |station )?(?:capacity|cap)(?: k)?$|^k$"),
    (ASIDE, rf"^(?:{EQUIPMENT}|{STAFF}|op|step|asset|task|unit|ward) (?:no|nr|number|#|id|code)$"),
    (ASIDE, r"^(?:id|no|nr|#|seq|sequence|order|code|ref|index|row|item|pos|s no|sr no)$"),
    ("servers", rf"{_SERVERS}|m / cs?|^(?:qty|quantity|count)$"),
    ("servers", r"^(?:how many|no off|# ops|units (?:open|in use|installed|available))$"),
    ("servers", r"^(?:number|no|#|qty) (?:open|installed|available)$|^(?:crew|team) size$|^crew$"),
    ("servers", rf"^(?:#|no|number|num|qty|n)(?: of)? (?:{EQUIPMENT}|{STAFF}|units)$|^parallel.*"),
    ("servers", rf"^(?:{EQUIPMENT}|{STAFF}) (?:count|qty|quantity)$"),
    ("buffers", MAY_BE_ROOM.pattern),
    ("name", r"^(?:\w+ )?name$"),
    ("name", r"^(?:op|task|activity|unit|ward|queue|skill|department|dept|area|cell)\b.*"),
    ("name", rf"^(?:{EQUIPMENT}|team|service|process|step|stage|operation|zone|group|tier)\b.*"),
    ("name", r"^(?:facility|function|where|terminal|point|node)\b.*"),
    ("name", r"^(?:equipment|description|location|clinic|work ?cent(?:er|re)|from)\b.*"),
)  # fmt: skip
RULES = [(meaning, re.compile(rf"(?<!\S)(?:{pattern})(?!\S)")) for meaning, pattern in _RULES]

RESULTS = (
    *("throughput", "loss_rate", "busy", "blocked", "idle", "queue", "wip", "full", "down"),
    *("abandon_rate", "wait", "within_limit", "occupancy"),
)
"""The columns that BCAP adds to an exported table."""

_OTHER_LANGUAGES = {
    "station": "arbeitsplatz arbeitsgang arbeitsschritt poste opération étape estación operación "
    "etapa puesto estação stazione станция операция участок этап название 工序 工位 工程 名称 공정",
    "machine": "maschine aggregat",
    "output": "leistung nennleistung cadence",
    "qty": "anzahl stückzahl cantidad quantidade количество",
    "before": "davor vor avant antes",
    "mean": "mittlere mittel moyen moyenne medio médio promedio среднее 平均",
    "waiting": "attente espera wartend",
    "chairs": "cadeiras sillas chaises",
    "customers": "kunden clientes",
    "max": "máx máxima máximo maximale",
    "max wip": "仕掛上限 仕掛置場",
    "pcs": "stück stk шт 個 件",
    "machines": "postes 設備台数 maschinen máquinas macchine станки станков 设备数 机器数 "
    "設備数 台数 설비수 arbeitsplätze puestos",
    "workers": "mitarbeiter werker opérateurs operarios operadores atendentes "
    "personen personnes personas pessoas agentes рабочие рабочих 人数 인원",
    "beds": "betten lits camas leitos койки коек 床位 病床 병상",
    "cycle time": "zykluszeit bearbeitungszeit prozesszeit 加工时间 周期时间 "
    "加工時間 サイクルタイム 가공시간 사이클타임",
    "takt": "taktzeit такт 节拍 タクト",
    "time": "zeit dauer temps durée tiempo duración tempo время 时间 時間 시간",
    "cycle": "ciclo цикла",
    "service": "servicio serviço atendimento обработки обслуживания",
    "length of stay": "verweildauer estancia séjour",
    "buffer": "puffer pufferplätze tampon pulmón буфер накопитель 缓冲区 缓存 バッファ 버퍼",
    "arrivals": "必要数 ankünfte ankunftsrate bedarf nachfrage arrivées demande llegadas "
    "demanda chegadas поступление спрос 到达率 需求 到着率 도착률",
    "availability": "verfügbarkeit disponibilité disponibilidad disponibilidade",
    "scrap": "ausschuss rebut desecho refugo брак 不良率 불량률",
    "next": "nachfolger suivant siguiente",
    "number": "nb número число",
    "of": "de der du",
    "per": "pro je par por в",
    "seconds": "sek sekunden secondes segundos seg с сек 秒 초",
    "minutes": "minuten minutos minuto мин 分钟 分 분",
    "hours": "stunde stunden heure heures hora horas ч час 小时",
    "days": "tag tage jour jours día días dia dias день дней сутки 天 日",
    "shift": "schicht turno смену",
}
IN_ENGLISH = {word: ours for ours, words in _OTHER_LANGUAGES.items() for word in words.split()}
