"""Who answers a what-if question: the model asked for, or else a closed form or simulation."""

from bcap_core.errors import ConvergenceError, ScenarioError
from bcap_core.measures import Evaluation
from bcap_core.models import answering_model, build_model, closed_forms, model_class
from bcap_core.scenario import Scenario
from bcap_core.scenario.choices import MODELS
from bcap_core.scenario.network import Network
from bcap_core.scenario.stability import check_stable


def check_model(network: Network, model: str | None) -> None:
    """Refuse a model that cannot take the network, so that later refusals are the design's."""
    if model is not None:
        build_model(network, answering_model(network, model))


def overload_words(refusal: ScenarioError) -> str | None:
    """A refusal in a few words, if it is about a queue that grows without end."""
    name, field = refusal.place.station, refusal.place.field
    if name is None or field not in ("servers", "buffers"):
        return None
    return f"{name} cannot keep up" if field == "servers" else f"{name}’s queue keeps growing"


def formula_answer(scenario: Scenario, model: str | None) -> Evaluation | None:
    """The answer of `model`, or with no model a closed form's. None leaves it to simulation."""
    network, servers, buffers = Network.of(scenario), scenario.servers, scenario.buffers
    check_stable(network, servers)
    if model is None:
        is_closed = closed_forms.formulas(network, servers, buffers)
        return model_class("blocking")(network).evaluate(servers, buffers) if is_closed else None
    if answering_model(network, model) == "simulation":
        return None
    try:
        return build_model(network, model).evaluate(servers, buffers)
    except ConvergenceError:
        if not MODELS[model].falls_back:
            raise
        return None
