# Usage: like.py WORD. Prints the titles that icontains finds, and those that the admin's search finds.
import sys

import django

django.setup()
from django.contrib.admin import AdminSite, ModelAdmin
from notes.models import Note


class NoteAdmin(ModelAdmin):
    search_fields = ["title", "body"]


word = sys.argv[1]
in_admin, _ = NoteAdmin(Note, AdminSite()).get_search_results(None, Note.objects.all(), word)
for notes in Note.objects.filter(body__icontains=word), in_admin:
    print([note.title for note in notes])
