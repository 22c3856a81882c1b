# Usage: app.py TITLE BODY TYPED. Saves a note, and prints the titles that a search finds.
import sys

import django

django.setup()
from notes.models import Note
from notes.search import search

title, body, typed = sys.argv[1:]
Note.objects.create(title=title, body=body)
print(*(note.title for note in search(typed)), sep="|")
