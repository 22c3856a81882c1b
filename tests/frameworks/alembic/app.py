# Usage: app.py TITLE BODY TYPED. Saves a note, and prints a search's titles, its snippets and its query plan.
import sys

from database import engine, search
from models import Note
from sqlalchemy import event
from sqlalchemy.orm import Session

title, body, typed = sys.argv[1:]
with Session(engine) as session:
    session.add(Note(title=title, body=body))
    session.commit()
    statements = []
    event.listen(session.connection(), "before_cursor_execute", lambda *call: statements.append(call[2:4]))
    found = search(session, typed)
    print(*(note.title for note, snippet in found), sep="|")
    print(*(snippet for note, snippet in found), sep="|")
    [(sql, parameters)] = statements
    for step in session.connection().exec_driver_sql(f"EXPLAIN QUERY PLAN {sql}", parameters):
        print(step.detail)
