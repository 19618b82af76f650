"""A function that cyclens calls tangled."""


def send_reminders(customers, today, mailer, ledger):
    sent = []
    for customer in customers:
        if customer.active:
            for invoice in customer.invoices:
                if not invoice.paid:
                    days = (today - invoice.due).days
                    if days > 30:
                        fee = round(invoice.total * 0.05, 2)
                        ledger.charge(customer.id, fee, note=invoice.number)
                        invoice.fees.append(fee)
                        text = f"Invoice {invoice.number} is {days} days late."
                        if customer.agent:
                            mailer.send(customer.agent.email, text, urgent=True)
                            ledger.note(customer.id, "passed to the agent")
                        else:
                            mailer.send(customer.email, text, urgent=True)
                            ledger.note(customer.id, "last reminder")
                        if invoice.total > customer.credit_limit:
                            customer.blocked = True
                            ledger.note(customer.id, "blocked")
                        sent.append((customer.id, invoice.number))
                    elif days > 0:
                        text = f"Invoice {invoice.number} was due on {invoice.due}."
                        mailer.send(customer.email, text)
                        sent.append((customer.id, invoice.number))
    return sent
