flow: transport
