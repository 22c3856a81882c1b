# Usage: app.py TITLE BODY TYPED. Saves a note, and prints the titles that a search finds.
import sys

from database import engine, search
from models import Note
from sqlalchemy.orm import Session

title, body, typed = sys.argv[1:]
with Session(engine) as session:
    session.add(Note(title=title, body=body))
    session.commit()
    print(*(note.title for note in search(session, typed)), sep="|")
