from meanlength.commands.app import main

main()
