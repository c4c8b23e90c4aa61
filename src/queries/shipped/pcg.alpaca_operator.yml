versions: '>=2.2.0,<3.0.0'
no-node:
  - because: It works on a scheduler's records of agents, systems and commands, and does not connect to any of them.
    modules: [alpaca_agent, alpaca_command, alpaca_command_set, alpaca_group, alpaca_system]
