"""Junction saturation, after Delorme, Rodriguez and Gandibleux (2001): how many trains can a junction take?"""
