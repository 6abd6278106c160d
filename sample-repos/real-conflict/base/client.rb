require "timeout"

class Client
  def initialize(connection)
    @connection = connection
  end

  def fetch(path)
    with_retries { @connection.get(path) }
  end

  def with_retries
    attempts = 0
    begin
      yield
    rescue Timeout::Error => error
      attempts += 1
      raise error if attempts >= 3
      warn "timed out, trying again"
      sleep 0.5 * attempts
      retry
    end
  end
end
