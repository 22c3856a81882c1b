# Usage: pages.py TYPED. Saves some notes, then filters the search and prints its count, its pages and a plan.
import sys

import django

django.setup()
from django.core.paginator import Paginator
from notes.models import Note
from notes.search import search

for title, body, stars in [
    ("Shopping", "Buy rice and some oolong for the weekend", 1),
    ("Oolong", "From Taiwan", 1),
    ("Oolong again", "Too bitter", 0),
    ("Coffee", "From Kenya", 1),
    ("Old oolong from the shop", "Stale", 1),
]:
    Note.objects.create(title=title, body=body, stars=stars)

found = search(sys.argv[1]).filter(stars__gt=0)
pages = Paginator(found, 2)
print(pages.count, *("|".join(note.title for note in page) for page in pages), sep="\n")
print(1 >= found[0].score > found[2].score > 0)
print(Note.objects.get(id__in=found[2:3].values("id")).title)
print(Note.objects.filter(title="Oolong").delete()[0], found.count())
print(found[2:4].explain())
