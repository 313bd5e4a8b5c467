"""The networks behind the paper's two charts."""

from bcap_core.errors import ScenarioError
from bcap_core.examples import example
from bcap_core.scenario import Scenario, Station


def figure_scenario(figure: int) -> Scenario:
    """Figure 2's single station (section 2.2), or Figure 5's line (section 4.1)."""
    if figure == 2:
        return Scenario(
            (Station("S1", service_rate=2, arrival_rate=1),),
            (),
            model="published",
            name="Figure 2",
            description="The station of Figure 2 in van Woensel, Andriansyah, Cruz, Smith and "
            "Kerbache (2009), which has curves for s² = 0.5, 1 and 1.5.",
        )
    if figure == 5:
        return example("enumeration-3")
    raise ScenarioError(f"There is no Figure {figure} to reproduce. Choose 2 or 5.")
