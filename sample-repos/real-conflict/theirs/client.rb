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
      raise error if attempts >= 10
      warn "timed out, trying again"
      sleep 0.5 * 2**attempts
      retry
    end
  end
end
