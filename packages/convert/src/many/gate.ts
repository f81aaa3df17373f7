/** Lets work in, in order of arrival, while its total weight stays within a capacity. */
export class Gate {
  private load = 0;
  private readonly waiting: { weight: number; admit: () => void }[] = [];

  constructor(private readonly capacity: number) {}

  enter(weight: number): Promise<void> {
    return new Promise((admit) => {
      this.waiting.push({ weight, admit });
      this.admitSome();
    });
  }

  leave(weight: number): void {
    this.load -= weight;
    this.admitSome();
  }

  private admitSome(): void {
    while (this.waiting.length > 0 && this.load + this.waiting[0].weight <= this.capacity) {
      const [{ weight, admit }] = this.waiting.splice(0, 1);
      this.load += weight;
      admit();
    }
  }
}
