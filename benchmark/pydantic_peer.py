"""Has pydantic2django write the Django models of the package `shapes`."""

import importlib
import logging
import sys

import django
from django.conf import settings


def main(out: str) -> None:
    # It logs each field, which is no part of the job.
    logging.disable(logging.WARNING)
    settings.configure(INSTALLED_APPS=["django.contrib.contenttypes"])
    django.setup()
    # It defines Django models as it is imported, so it has to follow the set-up.
    peer = importlib.import_module("pydantic2django.pydantic.generator")
    peer.StaticPydanticModelGenerator(
        output_path=out, packages=["shapes"], app_label="load"
    ).generate()


if __name__ == "__main__":
    main(sys.argv[1])
