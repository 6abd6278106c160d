require_relative "retrying"

class Client
  include Retrying

  def initialize(connection)
    @connection = connection
  end

  def fetch(path)
    with_retries { @connection.get(path) }
  end
end
