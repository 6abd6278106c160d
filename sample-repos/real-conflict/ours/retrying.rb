require "timeout"

module Retrying
  def with_retries
    attempts = 0
    begin
      yield
    rescue Timeout::Error => error
      attempts += 1
      raise error if attempts >= 5
      warn "timed out, trying again"
      sleep 0.5 * attempts
      retry
    end
  end
end
