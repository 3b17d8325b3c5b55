import pytest


@pytest.fixture(autouse=True)
def own_database(data_folder):
    pass
