no-node:
  - because: It sends a message.
    modules: [rabbitmq_publish]
