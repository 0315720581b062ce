from gare.cli import main

main()
