import sys

from stowplanner.cli import main

sys.exit(main())
