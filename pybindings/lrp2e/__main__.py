from lrp2e._cli import main

if __name__ == "__main__":
    main()
