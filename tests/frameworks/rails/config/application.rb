# The least that a Rails application needs. The test chooses the format of its schema.
require "rails"
require "active_record/railtie"

class Notes < Rails::Application
  config.root = File.dirname(__dir__)
  config.eager_load = false
  config.active_record.schema_format = ENV.fetch("SCHEMA_FORMAT").to_sym
end
