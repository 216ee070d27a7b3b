"""What do long routes cost, where a contract fines them?"""
