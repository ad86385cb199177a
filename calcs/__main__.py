import sys

from calcs.cli.main import start

if __name__ == "__main__":
    sys.exit(start())
