from relgui.cli import main

main()
