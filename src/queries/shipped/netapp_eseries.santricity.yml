# The array is the node. Its volumes are parts of it, since the module that makes them returns only a message.
# An array's own web service is named by its address, and an array behind a proxy by the proxy's and its `ssid`.
versions: '>=1.4.0,<3.0.0'
facts: {infra_type: private_cloud, platform: santricity}
defs:
  # Most results have a `msg`. If nothing has changed, only its words tell a success from an array that is down.
  answered: |
    def answered: .changed == true or (has("msg") | not) or any(.msg | strings;
      (test("^(failed|error|exception)|error \\[|file does not|proxy instance"; "i") | not)
      and test("already|exist|absent|^no .*change|ha(s|ve) been|(is|update) complete|^gathered|state met"
        + "|no snapshot images|^volume copy pair|valid source"; "i"));
  # The service listens on both 8080 and 8443.
  service: |
    def service: strings | ascii_downcase | capture("^https?://([^/@]*@)?(?<at>[^/]+)").at
      | sub(":(80|443|8080|8443)$"; "") | sub("^\\[(?<ip>.*)]$"; .ip);
kinds:
  array: {type: block_storage, identity: '{address: .id}'}
queries:
  - modules: ['na_santricity_*', 'netapp_e_*']
    lists: false
    find:
      array: |
        select(answered) | .invocation.module_args | objects | (.ssid // "1" | tostring) as $ssid
        | select($ssid | test("^(0|proxy)$|NO_LOG_PARAMETER|REDACTED"; "i") | not)
        | {id: ((.api_url | service) + (if $ssid == "1" then "" else "/\($ssid)" end))}
    sample:
      changed: false
      msg: Volume [data] exists.
      invocation: &asked {module_args: {api_url: 'https://array1.example.org:8443/devmgr/v2', ssid: '1'}}
    blank: {changed: false, msg: 'Failed to obtain list of thick volumes.  Array Id [1].', invocation: *asked}
devices:
  - {modules: ['na_santricity_*', 'netapp_e_*'], options: [api_url]}
unnamed:
  - because: It finds arrays by serial number, while the other modules name them only by address.
    modules: [na_santricity_discover]
no-node:
  - because: It works on a proxy's own files, or its list of arrays.
    modules: ['na_santricity_proxy_*', netapp_e_storage_system]
tasks:
  - when: {ssid: ['0', proxy]}
    gives: no-node
    because: It works on the proxy itself, which does not count as a node.
    result: {changed: true, invocation: {module_args: {api_url: 'https://proxy.example.org:8443', ssid: proxy}}}
