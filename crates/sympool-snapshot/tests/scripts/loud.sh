ECHO hello  #~? WARNING loud
