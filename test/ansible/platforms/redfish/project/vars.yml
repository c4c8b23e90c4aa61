user: operator
secret: pass-w0rd
# Nothing listens on that port.
silent: lab.bmc.test:8009
locked: locked.bmc.test
