# Usage: like.rb WORD. Prints the titles that matches finds.
require_relative "config/environment"

p Note.where(Note.arel_table[:body].matches("%#{ARGV[0]}%")).pluck(:title)
