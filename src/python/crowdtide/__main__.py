from crowdtide.program import main

main()
