version: 2

sources:
  - name: fetch
    description: What larder collect has done, from the logs under history/fetch/.
    schema: base
    tables:
      - name: attempts
        identifier: fetch_attempts
        description: One row per request sent, retries included, for this month and the twelve before it.
        config:
          meta: { loader: fetch_attempts }
        columns:
          - { name: source, description: The collector. }
          - { name: run_id, description: One run of collect. }
          - { name: attempt_no, description: "Its place in the run, from 1." }
          - { name: try_no, description: "1 for a first try, 2 for the first retry." }
          - { name: started_at, description: In UTC. }
          - { name: seconds, description: How long it took. Null if the process was killed. }
          - { name: request, description: list or details. }
          - { name: method, description: GET or POST. }
          - { name: url, description: "The address, with each credential's name in place of its value." }
          - { name: params, description: "The window, page or orders that were asked for." }
          - { name: outcome, description: "ok, or how it failed." }
          - { name: http_status, description: Null if no whole reply came. }
          - { name: bytes, description: "The reply's size, decompressed." }
          - { name: message, description: Why it failed. }
          - { name: pattern, description: "The message without its ids and numbers, to group by." }
          - { name: raw_path, description: "Where the reply is stored, relative to the data root." }
