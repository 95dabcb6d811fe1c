# The configuration that sipswitch runs with when it is given none.
# Numbers need no quotes, and keep their leading zeros. Quote one that begins
# with * or #.

# SIGHUP reloads the keys from here to "routes".

ring-time: 3m     # how long a called party may ring
call-time: 12h    # how long a call may last, in case both phones vanish
drain-time: 30s   # how long calls may go on after SIGTERM

# The hops whose P-Asserted-Identity is believed, and which are sent one.
trusted: [127.0.0.1]

# The calls that ask an SCF what to do.
triggers:
  - dp: analysedInformation
    digits: 0120             # a prefix of the called number
    scf: freephone
    key: 101                 # the service key
    on-failure: release      # or continue, or route
    cause: 41
  - dp: analysedInformation
    digits: 0120-999
    scf: freephone
    key: 101
    on-failure: route
    fallback: 03-5555-0009

# The next hop for each prefix of the number. The longest prefix wins, and a
# route with no digits takes the rest.
routes:
  - to: 127.0.0.1:5070
  - digits: 06
    to: 127.0.0.1:5071

# The keys below need a restart.

listen: 127.0.0.1:5060    # SIP over UDP
metrics: 127.0.0.1:9464   # Prometheus, or off

# With this, 0120111111, +81120111111 and 01081120111111 are one number.
numbering:
  country: 81
  trunk-prefix: 0
  international-prefix: 010
  short-code-length: 3         # so 117 is not the start of 011-7
  emergency: [110, 118, 119]   # these never ask an SCF

ss7:
  # For real SCFs, give an M3UA peer such as sctp://127.0.0.1:2905?rc=1
  link: embedded
  point-code-format: itu   # or japan, china, ansi
  network: national
  point-code: 1
  ssn: 241
  tssf: 5s                 # how long a call waits for its SCF

scfs:
  - name: freephone
    profile: ttc
    numbers: dialled   # as its table has them; or national, international, as-given
    servers:
      - point-code: 2
        ssn: 241
      # A standby, reached by global title through the STP at point code 7:
      # - {point-code: 7, global-title: +81-3-5555-9000, priority: 1}

# The service that runs in this process if the link is "embedded".
embedded-scf:
  no-answer: 5s   # then it tries the next destination
  numbers:
    0120-111-111: 03-5555-0001
    0120-222-222: [06-5555-0002, 03-5555-0002]
  ignore: [0120-999-999]   # no reply, to show on-failure
