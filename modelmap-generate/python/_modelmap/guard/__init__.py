"""The part of modelmap that runs inside `makemigrations`."""
