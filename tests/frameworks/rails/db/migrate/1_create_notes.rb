# The test adds a second migration, which copies this table.
class CreateNotes < ActiveRecord::Migration[6.1]
  def change
    create_table :notes do |table|
      table.text :title
      table.text :body
    end
  end
end
