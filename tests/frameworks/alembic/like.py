# Usage: like.py WORD. Prints the titles that ilike finds.
import sys

from database import engine
from models import Note
from sqlalchemy import select
from sqlalchemy.orm import Session

with Session(engine) as session:
    print(session.scalars(select(Note.title).where(Note.body.ilike(f"%{sys.argv[1]}%"))).all())
