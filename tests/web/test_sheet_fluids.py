from tests.support.fluids import letdown
from valvewise.web.data_sheet_views import form_of, service_of


def test_a_mixture_and_its_released_gas_pass_through_the_boxes():
    mixture = {"composition": {"C1": 14.995, "1,3-butadiene": 5, "C6+": 80, "H2S": 5e-5}, "composition_basis": "mole"}
    solution = {
        "name": "rich amine",
        "concentration": "45 %",
        "released_gas": {"mass_fraction": "3 %", "molar_mass": 34},
    }
    for fluid in (mixture, solution, {"specific_gravity": 0.9, "phase": "liquid", "traits": "none"}):
        service = letdown(fluid, 60, 50, 30)
        form = form_of(service)
        assert (form.other, service_of(form)) == ("", service)
