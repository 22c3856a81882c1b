# The test adds a field at the end of this file.
from django.db import models


class Note(models.Model):
    title = models.TextField()
    body = models.CharField(max_length=200)
