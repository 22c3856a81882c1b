# Rails' tasks start the application through this file.
require_relative "application"
Rails.application.initialize!
