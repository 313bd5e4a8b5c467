"""Who answers a what-if question: the model asked for, or else a closed form or simulation."""

from bcap_core.errors import ConvergenceError
from bcap_core.measures import Evaluation
from bcap_core.models import answering_model, build_model
from bcap_core.scenario import Scenario
from bcap_core.scenario.choices import MODELS
from bcap_core.scenario.network import Network
from bcap_core.scenario.stability import check_stable


def check_model(network: Network, model: str | None) -> None:
    """Refuse a model that cannot take the network, so that later refusals are the design's."""
    if model is not None:
        build_model(network, answering_model(network, model))


def formula_answer(scenario: Scenario, model: str | None) -> Evaluation | None:
    """The answer of `model`, or with no model a closed form's. None leaves it to simulation."""
    network, name = Network.of(scenario), model or "blocking"
    check_stable(network, scenario.servers)
    if answering_model(network, name) == "simulation":
        return None
    try:
        answer = build_model(network, name).evaluate(scenario.servers, scenario.buffers)
    except ConvergenceError:
        if not MODELS[name].falls_back:
            raise
        return None
    return answer if model or answer.closed_form else None
