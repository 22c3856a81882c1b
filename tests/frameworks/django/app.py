# Usage: app.py TITLE BODY TYPED. Saves a note, and prints a search's titles, its snippets and its query plan.
import sys

import django

django.setup()
from notes.models import Note
from notes.search import search

title, body, typed = sys.argv[1:]
Note.objects.create(title=title, body=body)
found = search(typed)[:20]
print(*(note.title for note in found), sep="|")
print(*(note.snippet for note in found), sep="|")
print(found.explain())
