# Usage: app.rb TITLE BODY TYPED. Saves a note, and prints a search's titles, its snippets and its query plan.
require_relative "config/environment"

title, body, typed = ARGV.map { |argument| argument.dup.force_encoding("UTF-8") }
Note.create!(title: title, body: body)
sql = nil
found = ActiveSupport::Notifications.subscribed(->(*, event) { sql = event[:sql] }, "sql.active_record") { Note.search(typed) }
puts found.map(&:title).join("|"), found.map(&:snippet).join("|")
puts Note.connection.select_rows("EXPLAIN QUERY PLAN #{sql}").map(&:last)
