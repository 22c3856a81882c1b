# Usage: app.rb TITLE BODY TYPED. Saves a note, and prints the titles that a search finds.
require_relative "config/environment"

title, body, typed = ARGV.map { |argument| argument.dup.force_encoding("UTF-8") }
Note.create!(title: title, body: body)
puts Note.search(typed).map(&:title).join("|")
