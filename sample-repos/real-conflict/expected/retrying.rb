require "timeout"

module Retrying
  def with_retries
    attempts = 0
    begin
      yield
    rescue Timeout::Error => error
      attempts += 1
<<<<<<< HEAD
      raise error if attempts >= 5
=======
      raise error if attempts >= 10
>>>>>>> theirs
      warn "timed out, trying again"
      sleep 0.5 * 2**attempts
      retry
    end
  end
end
