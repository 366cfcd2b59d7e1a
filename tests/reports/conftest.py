import pytest

import valvewise
from tests.reports.reading import SERVICES
from tests.support.services import EXAMPLES, example
from valvewise.domain.reviews import PackageReview
from valvewise.intake.services import read_services
from valvewise.jobs.reading import Item
from valvewise.jobs.working import Order, result_for

PACKAGED = ("FV-001", "FV-002", "PV-001", "LV-101", "FV-102", "FV-103", "FV-104", "PV-105", "FV-201")


@pytest.fixture(scope="session")
def results(advisor):
    """Twenty services by tag: every phase and arrangement, one that nothing fits, and one that is invalid."""
    services = [*map(example, PACKAGED), *read_services(SERVICES).items]
    return {service.tag: result_for(advisor, Item(service, "list.yaml"), Order())[0] for service in services}


@pytest.fixture(scope="session")
def proposals():
    return valvewise.load_proposals(EXAMPLES / "pv-001-proposals.yaml")


@pytest.fixture(scope="session")
def package(advisor, proposals):
    return PackageReview(reviews=(advisor.review(example("PV-001"), proposals),))
